import type { ReactElement } from 'react';
import { COMPARE_DEFAULTS, usualMethods } from '../../app/jobs/laboratory/compare.ts';
import { PRESETS } from '../../app/jobs/laboratory/presets.ts';
import { money } from '../../app/report/format.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { NUMBER } from '../components/codecs.ts';
import { Choice, Entry, FocusChoice, Labelled, labelsOf, Panel, Select, useFocus } from '../components/controls.tsx';
import { useSetter } from '../components/field.tsx';
import { JobScreen } from '../components/job-screen.tsx';
import { useValue } from '../state/documents.ts';
import { startRun } from '../state/engine.ts';
import { useOption } from '../state/session.ts';
import { useJob } from '../state/use-job.ts';
import { MethodPicker } from './method-picker.tsx';
import { useSubject } from './subject.tsx';

const COUNTS = Object.fromEntries(range(15).map((i) => [2 ** (i + 6), money(2 ** (i + 6))]));

export function CompareScreen(): ReactElement {
  const { subject, own, control, choose } = useSubject();
  const [methods, setMethods] = useOption('methods', usualMethods(subject ?? {}).join('\n'));
  const [paths, setPaths] = useOption('path counts', COMPARE_DEFAULTS.paths);
  const [repetitions, setRepetitions] = useOption('repetitions', String(COMPARE_DEFAULTS.repetitions));
  const listed = methods
    .split(/[\n,]/)
    .map((line) => line.trim())
    .filter(Boolean);
  const job = useJob(
    'compare',
    'compare',
    subject && { ...subject, methods: listed, paths, repetitions: NUMBER.read(repetitions) as number },
    false,
  );
  const names = job.result?.reference.instruments.map(({ name }) => name) ?? [];
  const { best, verdict } = (job.current && job.result) || {};
  const adopted = useValue(['simulation', 'method']) === best;
  const set = useSetter();

  function runPreset(name: string): void {
    const { deal, problem, ...preset } = { ...COMPARE_DEFAULTS, ...PRESETS[name] };
    choose(problem ?? (deal?.name as string));
    setMethods(preset.methods.join('\n'));
    setPaths(preset.paths);
    setRepetitions(String(preset.repetitions));
    void startRun('compare', 'compare', {
      deal,
      problem,
      methods: preset.methods,
      paths: preset.paths,
      repetitions: preset.repetitions,
    });
  }

  const presets = (
    <Select
      name="Run a paper's experiment"
      value="Run a paper's experiment…"
      choices={labelsOf(PRESETS)}
      onChange={runPreset}
    />
  );
  return (
    <JobScreen job={job} runLabel="Compare methods" focus={useFocus(names)} apart={!own}>
      <Panel title="Experiment" tools={presets}>
        <div className="two-columns even">
          <div className="stack">
            <div className="fields">
              {control}
              {['Fewest paths', 'Most paths'].map((label, i) => (
                <Choice
                  key={label}
                  label={label}
                  value={String(paths[i])}
                  choices={COUNTS}
                  onChange={(count) => setPaths(paths.map((each, j) => (j === i ? Number(count) : each)))}
                />
              ))}
              <Entry label="Repetitions" value={repetitions} onChange={setRepetitions} />
            </div>
            <Labelled label="Methods, one a line">
              {(id) => (
                <textarea
                  id={id}
                  rows={Math.max(3, Math.min(10, listed.length))}
                  spellCheck={false}
                  value={methods}
                  onChange={({ target }) => setMethods(target.value)}
                />
              )}
            </Labelled>
          </div>
          <div className="stack">
            <MethodPicker action="Add method" onPick={(method) => setMethods([...listed, method].join('\n'))} />
          </div>
        </div>
      </Panel>
      {verdict && (
        <p className="message good">
          {verdict}{' '}
          {best && own && (
            <button type="button" disabled={adopted} onClick={() => set(['simulation', 'method'], best)}>
              {adopted ? 'Adopted' : 'Adopt for this deal'}
            </button>
          )}
        </p>
      )}
      {names.length > 1 && (
        <div className="fields">
          <FocusChoice names={names} />
        </div>
      )}
    </JobScreen>
  );
}
