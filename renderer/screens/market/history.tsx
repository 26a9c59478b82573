// The history and the survey rates, which the views of the Prepayments screen share.

import type { ReactElement } from 'react';
import type { FileRef } from '../../../app/import/file.ts';
import { QuestionView } from '../../components/questions.tsx';
import { useTableSource } from '../../components/table-source.tsx';
import { useOption } from '../../state/session.ts';
import type { JobView } from '../../state/use-job.ts';

export interface HistoryInputs {
  /** Once every file that is needed has been given. */
  request?: { file: FileRef; mortgageRates?: FileRef };
  view(job: JobView): ReactElement;
}

export function useHistory(withRates: boolean): HistoryInputs {
  const history = useTableSource(
    'history',
    'a history',
    'A row for each pool and month: its WAC, age, and a CPR, SMM, factor or balance.',
  );
  const rates = useTableSource(
    'survey',
    'mortgage rates',
    "FRED's MORTGAGE30US, or Freddie Mac's survey, as downloaded.",
  );
  const { file } = history;
  const [answers, setAnswers] = useOption<Record<string, string>>(`history answers ${withRates} ${file?.name}`, {});
  return {
    request:
      file && (!withRates || rates.file)
        ? { ...answers, file, mortgageRates: withRates ? rates.file : undefined }
        : undefined,
    view: (job) => (
      <>
        <div className={withRates ? 'two-columns even' : undefined}>
          {history.control}
          {withRates && rates.control}
        </div>
        <QuestionView
          question={job.fault?.question}
          onAnswer={(field, answer) => setAnswers({ ...answers, [field]: answer })}
        />
      </>
    ),
  };
}
