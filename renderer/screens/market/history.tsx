// The history and the survey rates, which the views of the Prepayments screen share.

import type { ReactElement } from 'react';
import { exampleHistory } from '../../../app/examples/portfolio.ts';
import type { FileRef } from '../../../app/import/file.ts';
import { Entry } from '../../components/controls.tsx';
import { QuestionView, withColumns } from '../../components/questions.tsx';
import { useTableSource } from '../../components/table-source.tsx';
import { setOption, useOption, useSession } from '../../state/session.ts';
import { useSurveyFile } from '../../state/survey.ts';
import type { JobView } from '../../state/use-job.ts';

export interface HistoryInputs {
  /** Once every file that is needed has been given. */
  request?: { file?: FileRef; pools?: string[]; mortgageRates?: FileRef };
  view(job: JobView): ReactElement;
}

export function useHistory(withRates: boolean, withPools = true): HistoryInputs {
  const history = useTableSource(
    'history',
    'a history',
    'A row for each pool and month: its WAC, age, and a CPR, SMM, factor or balance.',
  );
  const rates = useTableSource(
    'survey',
    'mortgage rates',
    useSurveyFile()
      ? 'Those that you imported are used.'
      : "FRED's MORTGAGE30US, or Freddie Mac's survey, as downloaded.",
  );
  const [imported, library] = [useSurveyFile(), useSession((session) => session.library)];
  const [typed, setTyped] = useOption('pools in the library', '');
  const pools =
    library && withPools && !history.file && typed.trim() ? typed.split(/[,;\s]+/).filter(Boolean) : undefined;
  const [{ file }, mortgageRates] = [history, rates.file ?? imported];
  function tryExample(): void {
    const example = exampleHistory();
    setOption('history file', { name: 'A made-up history', text: example.history });
    if (!mortgageRates) setOption('survey file', { name: 'Made-up mortgage rates', text: example.rates });
  }
  const [answers, setAnswers] = useOption<Record<string, string>>(`history answers ${withRates} ${file?.name}`, {});
  return {
    request:
      (file || pools) && (!withRates || mortgageRates)
        ? { ...withColumns(answers), file, pools, mortgageRates: withRates ? mortgageRates : undefined }
        : undefined,
    view: (job) => (
      <>
        <div className={withRates ? 'two-columns even' : undefined}>
          {history.control}
          {withRates && rates.control}
        </div>
        {!file && (
          <div className="row inline-fields">
            {library && withPools && (
              <Entry
                label="Or pools in the library"
                value={typed}
                placeholder="CUSIPs or numbers"
                onChange={setTyped}
              />
            )}
            <button type="button" onClick={tryExample}>
              Try an example
            </button>
          </div>
        )}
        <QuestionView
          question={job.fault?.question}
          onAnswer={(field, answer) => setAnswers({ ...answers, [field]: answer })}
        />
      </>
    ),
  };
}
