import { InputError } from '../../../engine/errors.ts';
import { DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { simulate } from '../../../engine/sampling/simulate.ts';
import { settingsShape } from '../../deal/schema.ts';
import { between, record } from '../../issues.ts';
import { plain } from '../../report/format.ts';
import { chartSets, ERROR, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { openSubject, type SubjectRequest, subjectShape } from '../open-deal.ts';
import { type Projected, projectedSpeeds, projectedTables } from '../prepayment/projected.ts';
import { pathsLabel, type Run, runOf, runWarnings, settingsOf, simulationFlags, stopwatch } from '../simulation.ts';
import { type Convergence, convergenceChart, priceOf } from './convergence.ts';

export interface ValueRequest extends SubjectRequest, Settings {
  /** Basis points. */
  oas?: number;
}

export interface ValueResult extends Run, Warned {
  oasBp: number;
  projected?: Projected[];
  instruments: {
    name: string;
    face: number;
    /** The full present value in currency, and its standard error. */
    value: number;
    standardError: number;
    accrued: number;
    /** Clean, per 100 of face, and its 99% half-width. */
    price: number;
    halfWidth: number;
    convergence: Convergence;
  }[];
}

export const value: Job<ValueRequest, ValueResult> = {
  title: 'Valuation',
  summary: 'price every class, with its error bar',
  argument: 'subject',
  simulates: true,
  takesCurve: true,
  flags: [
    { usage: '--oas <bp>', kind: 'number', help: 'the spread to value at (default 0)' },
    ...simulationFlags(DEFAULTS.maxPaths),
  ],
  examples: [
    'value deal.json',
    'value deal.json --curve treasury.csv --oas 45 --pdf report.pdf',
    'value vasicek-bond --method sobol:bridge+antithetic --paths 65536',
  ],
  schema: record({ ...subjectShape, ...settingsShape, oas: between(-5000, 10_000).optional() }),

  async run(request, context) {
    const elapsed = stopwatch();
    const oasBp = request.oas ?? 0;
    if (oasBp && request.problem) throw new InputError('oas: a built-in problem has no spread. Leave it out.');
    const { subject, warnings } = openSubject(request, oasBp / 1e4);
    const settings = settingsOf(request, DEFAULTS.maxPaths);
    const simulation = await simulate(subject, settings, context, {
      progress: (share, paths) => context.progress(share, pathsLabel(paths)),
    });
    const { estimates } = simulation.history[simulation.history.length - 1];
    const instruments = subject.instruments.map((terms, i) => ({
      ...terms,
      value: estimates[i].mean,
      standardError: estimates[i].standardError,
      ...priceOf(
        terms,
        simulation.history.map(({ paths, estimates: all }) => ({ paths, estimate: all[i] })),
      ),
    }));
    return {
      instruments,
      oasBp,
      projected: request.deal && projectedSpeeds(request.deal),
      ...runOf(simulation, elapsed()),
      warnings: [...warnings, ...runWarnings(instruments, settings, simulation)],
    };
  },

  sections: ({ instruments, oasBp, projected }, { deal }, focus) => [
    deal
      ? table(
          `Prices at an OAS of ${plain(oasBp)} bp`,
          instruments,
          [
            ['Class', undefined, (each) => each.name],
            ['Face', 'money', (each) => each.face],
            ['Price', 4, (each) => each.price],
            [ERROR, 4, (each) => each.halfWidth],
            ['32nds', 'ticks', (each) => each.price],
            ['Accrued', 'money', (each) => each.accrued],
            ['Value', 'money', (each) => each.value],
            ['Standard error', 'money', (each) => each.standardError],
          ],
          {
            note: 'Prices are clean, per 100 of face. ± is the half-width of the 99% interval. Values include accrued interest.',
          },
        )
      : table('Value', instruments, [
          ['Problem', undefined, (each) => each.name],
          ['Value', 8, (each) => each.value],
          [ERROR, 'short', (each) => each.halfWidth],
        ]),
    ...projectedTables(projected),
    ...chartSets(instruments, focus).map(convergenceChart),
  ],
};
