import type { ReactElement } from 'react';
import type { FileRef } from '../../app/import/file.ts';
import { Choice } from '../components/controls.tsx';
import { JobScreen } from '../components/job-screen.tsx';
import { host } from '../host/host.ts';
import { QuestionView } from '../import/questions.tsx';
import { openBook } from '../shell/commands.ts';
import { useDocuments } from '../state/documents.ts';
import { reporting, useOption } from '../state/session.ts';
import { useJob } from '../state/use-job.ts';

const CURVES = { open: "The open deal's, from the Market screen", own: "Each deal file's own" };

export function BookScreen(): ReactElement {
  const [file] = useOption<FileRef | undefined>('book', undefined);
  const [which, setWhich] = useOption('book curve', 'own');
  const [answers, setAnswers] = useOption<Record<string, string>>('book answers', {});
  const curve = useDocuments((state) => (which === 'open' ? state.deal.data.curve : undefined));
  const lacksCurve = which === 'open' && !curve;
  const job = useJob('book', 'book', file && !lacksCurve ? { file, curve, ...answers } : undefined, true);
  const choose = async (): Promise<void> => {
    const chosen = await host.pick('book');
    if (chosen) openBook(chosen);
  };
  return (
    <JobScreen
      job={job}
      apart
      tabs={
        <button type="button" className={file ? '' : 'primary'} onClick={() => reporting(choose())}>
          Open positions…
        </button>
      }
    >
      <div className="fields">
        <Choice label="Curve" wide value={which} choices={CURVES} onChange={setWhich} />
      </div>
      <p className="note">
        {file && <b>{file.name}. </b>}A book is a CSV or xlsx file with the columns Deal, Class, Current face and, if
        you have it, Price. Deal is the path of a deal file from the book's folder. Open the book again if another
        program changes it or its deals.
        {!host.desktop && ' In a browser, choose the book and its deal files together.'}
      </p>
      {lacksCurve && (
        <p className="message error" role="alert">
          The open deal has no curve. Give it one on the Market screen, or use each deal file's own.
        </p>
      )}
      <QuestionView
        question={job.fault?.question}
        onAnswer={(field, answer) => setAnswers({ ...answers, [field]: answer })}
      />
    </JobScreen>
  );
}
