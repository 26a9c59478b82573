// The two ways to set up a comparison: by ticking methods, or as a paper did.

import type { ReactElement } from 'react';
import {
  COMPARE_DEFAULTS,
  type CompareRequest,
  MOST_METHODS,
  usualMethods,
} from '../../../app/jobs/laboratory/compare.ts';
import { methodInWords } from '../../../app/jobs/laboratory/method-words.ts';
import { PRESETS } from '../../../app/jobs/laboratory/presets.ts';
import { methodsOf, PARTS, type Ticks, ticksOf } from '../../../app/jobs/laboratory/ticks.ts';
import { FEWEST_COUNTS } from '../../../app/jobs/laboratory/verdict.ts';
import { money } from '../../../app/report/format.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { PROBLEMS } from '../../../engine/problems/problems.ts';
import { NUMBER } from '../../components/codecs.ts';
import { Check, Choice, Entry, Labelled, Panel } from '../../components/controls.tsx';
import { useOption } from '../../state/session.ts';
import { useOpenSubject, useSubject } from './subject.tsx';
import { TickList } from './tick-list.tsx';

export interface Setup {
  /** Missing while it is not fit to run. */
  request?: CompareRequest;
  /** It studies the open deal. */
  own: boolean;
  /** For the experiment's panel, and the panels below it. */
  fields: ReactElement;
  panels?: ReactElement;
}

const COUNTS = Object.fromEntries(range(15).map((i) => [2 ** (i + 6), money(2 ** (i + 6))]));
const TITLES: Record<keyof Ticks, string> = {
  constructions: 'Path constructions',
  sequences: 'Sequences',
  reductions: 'Also try each with',
};

function faultsOf([fewest, most]: number[], methods: number): string[] {
  const least = fewest * 2 ** (FEWEST_COUNTS - 1);
  return [
    most < least && `A rate needs a wider range. Raise Most paths to ${money(least)} or more, or lower Fewest paths.`,
    !methods && 'There is nothing to compare. Tick a sequence and a construction.',
    methods > MOST_METHODS && `These make ${methods} methods, and the limit is ${MOST_METHODS}. Untick some.`,
  ].filter((fault) => typeof fault === 'string');
}

export function useOwnExperiment(): Setup {
  const { subject, own, control } = useSubject();
  const [ticks, setTicks] = useOption('ticked parts', ticksOf(usualMethods(subject ?? {})));
  const [typed, setTyped] = useOption('typed methods', '');
  const [paths, setPaths] = useOption('path counts', COMPARE_DEFAULTS.paths);
  const [repetitions, setRepetitions] = useOption('repetitions', String(COMPARE_DEFAULTS.repetitions));
  const { methods: ticked, leftOut } = methodsOf(ticks);
  const methods = [
    ...new Set([
      ...ticked,
      ...typed
        .split(/[\n,]/)
        .map((line) => line.trim())
        .filter(Boolean),
    ]),
  ];
  const faults = faultsOf(paths, methods.length);
  const fields = (
    <>
      {control}
      <div className="fields thirds">
        {['Fewest paths', 'Most paths'].map((label, i) => (
          <Choice
            key={label}
            label={label}
            value={String(paths[i])}
            choices={COUNTS}
            onChange={(count) => setPaths(paths.with(i, Number(count)))}
          />
        ))}
        <Entry label="Repetitions" value={repetitions} onChange={setRepetitions} />
      </div>
      {faults.map((fault) => (
        <p key={fault} className="field-error" role="alert">
          {fault}
        </p>
      ))}
      <p className="note">
        {methods.length} {methods.length === 1 ? 'method' : 'methods'}: each ticked sequence with each ticked
        construction.
        {leftOut.length > 0 &&
          ` Left out, as their parts cannot work together: ${leftOut.map(methodInWords).join('; ')}.`}
      </p>
    </>
  );
  const panels = (
    <>
      {(Object.keys(TITLES) as (keyof Ticks)[]).map((kind) => (
        <Panel key={kind} title={TITLES[kind]}>
          <TickList
            parts={PARTS[kind]}
            ticked={ticks[kind]}
            onChange={(names) => setTicks({ ...ticks, [kind]: names })}
          />
        </Panel>
      ))}
      <Panel title="Methods with options">
        <Labelled label="More methods, one a line">
          {(id) => (
            <textarea
              id={id}
              rows={2}
              spellCheck={false}
              placeholder="sobol:partial-pca@components=8"
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
            />
          )}
        </Labelled>
      </Panel>
    </>
  );
  const request = { ...subject, methods, paths, repetitions: NUMBER.read(repetitions) as number };
  return { request: subject && !faults.length ? request : undefined, own, fields, panels };
}

/** Gives the set-up of a paper's experiment, by name. */
export function usePaperExperiment(): (preset: string) => Setup {
  const open = useOpenSubject();
  const [own, setOwn] = useOption('paper on the open deal', false);
  return (preset) => {
    const { deal, problem, methods, paths, repetitions } = { ...COMPARE_DEFAULTS, ...PRESETS[preset] };
    const fields = (
      <>
        <p>
          {own ? 'The open deal' : (deal?.name ?? PROBLEMS[problem as string].label)}, from {money(paths[0])} to{' '}
          {money(paths[paths.length - 1])} paths, {repetitions} times over.
        </p>
        <Check label="Run it on the open deal" checked={own} onChange={setOwn} />
        <ul className="note method-names">
          {methods.map((method) => (
            <li key={method}>{methodInWords(method)}</li>
          ))}
        </ul>
      </>
    );
    return { request: own ? open && { ...open, preset } : { preset }, own, fields };
  };
}
