import type { Reference, Trial } from '../../../engine/sampling/studies/compare.ts';
import { money, short } from '../../report/format.ts';
import {
  type Chart,
  chart,
  chartSets,
  ERROR,
  type Medium,
  type Section,
  type Series,
  shownIn,
  table,
} from '../../report/model.ts';
import { coloursFor } from '../../report/palette.ts';
import type { Warned } from '../job.ts';
import { methodInWords, withMethodsInWords } from './method-words.ts';
import type { Verdict } from './verdict.ts';

const MOST_CHARTED = 20;

/** The errors against paths and against time, and then the running estimates. */
function instrumentCharts({ methods, pathCounts }: CompareResult, i: number, name: string): Chart[] {
  const colours = coloursFor(methods.map((method) => method.name));
  const lines = (x: (trial: Trial) => number[]): Series[] =>
    methods.map((trial, m) => ({
      name: trial.name,
      colour: colours[m],
      x: x(trial).slice(0, trial.seconds.length),
      y: trial.instruments[i].rmse.map((rmse) => rmse || null),
    }));
  const [paths, error] = [
    { label: 'Paths', log: true },
    { label: 'RMSE (points)', log: true },
  ];
  const running = methods.flatMap((trial, m) =>
    trial.instruments[i].runningErrors.map((y, r) => ({
      name: trial.name,
      colour: colours[m],
      x: pathCounts.slice(0, y.length),
      y,
      unlisted: r > 0,
      dashed: r > 0,
    })),
  );
  return [
    chart(
      `${name}: error against paths`,
      'marked',
      paths,
      error,
      lines(() => pathCounts),
    ),
    chart(
      `${name}: error against time`,
      'marked',
      { label: 'Seconds on one thread, with set-up', log: true },
      error,
      lines((trial) => trial.seconds),
    ),
    chart(`${name}: running estimates for three seeds`, 'line', paths, 'Error (points)', running),
  ];
}

function prose(title: string, text: string | null | false, only: Medium[]): Section[] {
  return text ? [{ kind: 'text', title, text, only }] : [];
}

function sectionsOf(result: CompareResult, focus?: string): Section[] {
  const { methods, reference, pathCounts, verdict, repetitions } = result;
  const shown = chartSets(
    reference.instruments.map((each, i) => ({ ...each, i })),
    focus,
  ).flat();
  const lines = shown.flatMap(({ i }) => methods.map((trial) => ({ trial, ...trial.instruments[i] })));
  const most = money(pathCounts[pathCounts.length - 1]);
  const inMs = (seconds?: number | null): number | null | undefined => seconds && 1000 * seconds;
  const charts = shown.slice(0, MOST_CHARTED).map(({ i, name }) => instrumentCharts(result, i, name));
  const partial = `Only the first ${MOST_CHARTED} of the ${shown.length} instruments are charted. The tables have them all, and the window charts any one.`;
  return [
    ...prose('Verdict', verdict, ['terminal', 'csv', 'pdf']),
    ...prose('Charts', shown.length > MOST_CHARTED && partial, ['pdf']),
    ...charts.flatMap((each) => each.slice(0, 2)),
    table(
      'Convergence',
      lines,
      [
        ['Instrument', undefined, (line) => line.name],
        ['Method', undefined, (line) => line.trial.name],
        ['Rate', 2, (line) => line.rate],
        [ERROR, 2, (line) => line.rateHalfWidth],
        ['RMSE (points)', 'short', (line) => line.rmse[pathCounts.length - 1]],
        [
          'Variance reduction',
          'short',
          (line) => (line.rmse.length < pathCounts.length ? null : line.varianceReduction),
        ],
      ],
      {
        note: `The error falls as paths to the power of minus the rate, and ± is the rate's 99% half-width. RMSE, and variance reduction against plain Monte Carlo, are at ${most} paths over ${repetitions} repetitions.`,
      },
    ),
    table(
      'Time to the tolerance (ms on one thread)',
      methods,
      [
        ['Method', undefined, (trial) => trial.name],
        ['Hardest price', undefined, (trial) => trial.hardest],
        ['Forecast', 'short', (trial) => inMs(trial.secondsToTolerance)],
        ['At least', 'short', (trial) => inMs(trial.secondsToToleranceRange?.[0])],
        ['At most', 'short', (trial) => inMs(trial.secondsToToleranceRange?.[1])],
        ['Paths needed', 'short', (trial) => trial.pathsToTolerance],
      ],
      {
        note: `To bring every price within ${short(result.tolerance)} points, going by the fitted lines, with a 99% range. A method that no valuation can use has no forecast.`,
      },
    ),
    table(
      'Time by stage (ms on one thread)',
      methods.filter((trial) => trial.seconds.length === pathCounts.length),
      [
        ['Method', undefined, (trial) => trial.name],
        ['Set-up', 1, (trial) => inMs(trial.stageSeconds.setUp)],
        ['Normals', 1, (trial) => inMs(trial.stageSeconds.normals)],
        ['Paths', 1, (trial) => inMs(trial.stageSeconds.paths)],
        ['Cash flows', 1, (trial) => inMs(trial.stageSeconds.cashFlows)],
      ],
      { note: `For one run of ${most} paths. Set-up includes any pilot.` },
    ),
    ...charts.map(([, , running]) => running),
    table(
      'Reference values',
      reference.instruments,
      [
        ['Instrument', undefined, (each) => each.name],
        ['Value', reference.instruments.some(({ face }) => face > 1e4) ? 2 : 8, (each) => each.value],
        ['Standard error', 'short', (each) => each.standardError],
        ['In points', 'short', (each) => (100 * each.standardError) / each.face],
      ],
      {
        note: reference.paths
          ? `From an independent run of ${money(reference.paths)} paths. An RMSE near its error measures the reference, not the method.`
          : 'Exact.',
      },
    ),
    table(
      'RMSE by path count',
      lines.flatMap((line) => line.rmse.map((_, n) => ({ line, n }))),
      [
        ['Instrument', undefined, ({ line }) => line.name],
        ['Method', undefined, ({ line }) => line.trial.name],
        ['Paths', 0, ({ n }) => pathCounts[n]],
        ['RMSE (points)', 'short', ({ line, n }) => line.rmse[n]],
        ['Relative RMSE', 'short', ({ line, n }) => line.relativeRmse[n]],
        ['Seconds', 'short', ({ line, n }) => line.trial.seconds[n]],
      ],
      { only: ['csv'] },
    ),
  ];
}

function keptTo(media: Medium[], sections: Section[]): Section[] {
  return sections
    .map((section) => ({ ...section, only: media.filter((medium) => shownIn(medium, [section]).length) }))
    .filter(({ only }) => only.length);
}

export function compareSections(result: CompareResult, focus?: string): Section[] {
  const methods = result.methods.map((trial) => ({ ...trial, name: methodInWords(trial.name) }));
  const verdict = result.verdict && withMethodsInWords(result.verdict, result.methods);
  return [
    ...keptTo(['screen', 'pdf'], sectionsOf({ ...result, methods, verdict }, focus)),
    ...keptTo(['terminal', 'csv'], sectionsOf(result, focus)),
  ];
}

export interface CompareResult extends Warned, Verdict {
  pathCounts: number[];
  repetitions: number;
  seed: number;
  tolerance: number;
  reference: Reference;
  methods: Trial[];
}
