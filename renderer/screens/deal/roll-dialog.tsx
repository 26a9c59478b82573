import { type ReactElement, useState } from 'react';
import { today } from '../../../engine/market/dates.ts';
import { DATE, NUMBER } from '../../components/codecs.ts';
import { Choice, Entry } from '../../components/controls.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { JobResults } from '../../components/job-screen.tsx';
import { QuestionView, withColumns } from '../../components/questions.tsx';
import { useTableSource } from '../../components/table-source.tsx';
import { edit } from '../../state/documents.ts';
import { useValidDeal } from '../../state/market.ts';
import { notify, useOption, useSession } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';

const WAYS = { psa: 'At a PSA speed', cpr: 'At a CPR', factors: 'From actual factors', model: "By the deal's model" };

/** `from` is the deal's own date, when its settlement has already been moved to the one wanted. */
export function RollDialog({ from, onClose }: { from?: string; onClose(): void }): ReactElement {
  const [open, library] = [useValidDeal(), useSession((session) => session.library)];
  const [to, setTo] = useState(from && open ? open.settlement : today());
  const [way, setWay] = useOption<string>('roll way', 'psa');
  const [speed, setSpeed] = useOption(`roll ${way}`, way === 'psa' ? '165' : '8');
  const [answers, setAnswers] = useState<Record<string, string>>({});
  const { file, control } = useTableSource(
    'factors',
    'factors',
    'Class and Factor, or Month and Factor with a Group if there are several.',
  );
  const atSpeed = way === 'psa' || way === 'cpr';
  const paid = atSpeed
    ? { [way]: NUMBER.read(speed) ?? '' }
    : way === 'model'
      ? { byModel: true }
      : way === 'library'
        ? {}
        : file && { factors: file, ...withColumns(answers) };
  const request = open &&
    paid && { deal: { ...open, settlement: from ?? open.settlement }, to: DATE.read(to) as string, ...paid };
  const job = useJob('roll', 'roll', request, true);
  const use = (): void => {
    edit('deal', (deal) => job.result?.deal ?? deal, { label: `rolling the deal to ${job.result?.deal.settlement}` });
    onClose();
    notify('Rolled forward. Undo takes it back.');
  };
  const action = (
    <button type="button" className="primary" disabled={!job.current} onClick={use}>
      Use the rolled deal
    </button>
  );
  return (
    <Dialog title="Roll forward" wide actions={action} onClose={onClose}>
      <JobResults job={job}>
        <div className="fields">
          <Entry label="New settlement" value={to} placeholder="YYYY-MM-DD" onChange={setTo} />
          <Choice
            label="The collateral paid"
            wide
            value={way}
            choices={library ? { ...WAYS, library: "By the library's factors" } : WAYS}
            onChange={setWay}
          />
          {atSpeed && <Entry label="Speed" value={speed} onChange={setSpeed} />}
        </div>
        {way === 'factors' && control}
        <QuestionView
          question={job.fault?.question}
          onAnswer={(field, answer) => setAnswers({ ...answers, [field]: answer })}
        />
      </JobResults>
    </Dialog>
  );
}
