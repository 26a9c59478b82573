import type { ReactElement } from 'react';
import type { CompareResult } from '../../../app/jobs/laboratory/compare-sections.ts';
import { withMethodsInWords } from '../../../app/jobs/laboratory/method-words.ts';
import { PRESETS } from '../../../app/jobs/laboratory/presets.ts';
import { Choice, FocusChoice, labelsOf, Panel, useFocus } from '../../components/controls.tsx';
import { useSetter } from '../../components/field.tsx';
import { JobResults } from '../../components/job-screen.tsx';
import { JobBar } from '../../components/results.tsx';
import { useValue } from '../../state/documents.ts';
import { startRun } from '../../state/engine.ts';
import { useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';
import { useOwnExperiment, usePaperExperiment } from './experiments.tsx';

const NO_PAPER = 'none';
const PAPERS = { [NO_PAPER]: 'None: choose the methods below', ...labelsOf(PRESETS) };

function VerdictView({ best, verdict, methods, own }: CompareResult & { own: boolean }): ReactElement {
  const adopted = useValue(['simulation', 'method']) === best;
  const set = useSetter();
  return (
    <p className={best ? 'message good' : 'message'}>
      {withMethodsInWords(verdict ?? '', methods)}{' '}
      {best && own && (
        <button type="button" disabled={adopted} onClick={() => set(['simulation', 'method'], best)}>
          {adopted ? 'Adopted' : 'Adopt for this deal'}
        </button>
      )}
    </p>
  );
}

export function CompareScreen(): ReactElement {
  const [paper, setPaper] = useOption('paper', NO_PAPER);
  const [ticked, setupOf] = [useOwnExperiment(), usePaperExperiment()];
  const { request, own, fields, panels } = paper === NO_PAPER ? ticked : setupOf(paper);
  const job = useJob('compare', 'compare', request, false);
  const names = job.result?.reference.instruments.map(({ name }) => name) ?? [];

  function choose(name: string): void {
    setPaper(name);
    const chosen = name !== NO_PAPER && setupOf(name).request;
    if (chosen) void startRun('compare', 'compare', chosen);
  }

  return (
    <>
      <JobBar job={job} runLabel="Compare methods" />
      <div className="comparison">
        <div className="beside">
          <Panel title="Experiment">
            <Choice label="Run a paper's experiment" value={paper} choices={PAPERS} onChange={choose} />
            {fields}
          </Panel>
          {panels}
        </div>
        <JobResults job={job} focus={useFocus(names)} apart={!own}>
          <div className="fields outcome">
            <FocusChoice names={names} />
            {job.current && job.result && <VerdictView {...job.result} own={own} />}
          </div>
          {!job.result && (
            <p className="message">
              {job.running
                ? 'Finding the reference values. The charts follow as each method runs.'
                : 'Compare methods runs each method many times, and charts its error against paths and against time.'}
            </p>
          )}
        </JobResults>
      </div>
    </>
  );
}
