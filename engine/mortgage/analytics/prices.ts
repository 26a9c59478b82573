// The run behind prices and OAS. It does not depend on any quote, so a new quote needs no new paths.

import { dot } from '../../numerics/arrays.ts';
import type { Estimate } from '../../numerics/estimate.ts';
import type { Runtime } from '../../sampling/executor.ts';
import type { Subject } from '../../sampling/integrand.ts';
import { DEFAULTS, type Settings } from '../../sampling/settings.ts';
import { simulate } from '../../sampling/simulate.ts';
import type { Simulation, Watcher } from '../../sampling/simulation.ts';
import type { Structure } from '../structure/structure.ts';
import { dealCost } from './deal-plan.ts';
import { type Expected, expectedOf, flowsSubject } from './expected.ts';
import { fitMarket, type Market } from './market.ts';
import { nodeTimes } from './nodes.ts';

export interface Sampled {
  instrument: number;
  terms: Subject['instruments'][number];
  expected: Expected;
  /** Its value at zero spread, at each doubling of the paths until it was done. */
  history: { paths: number; estimate: Estimate }[];
  done: boolean;
}

export interface PriceRun {
  sampled: Sampled[];
  /** The last and longest of its runs. */
  simulation: Simulation;
}

export interface PriceRequest {
  structure: Structure;
  market: Market;
  instruments: number[];
  settings: Settings;
  /** An instrument is also done once its OAS is known to 0.1 bp. */
  orSpread: boolean;
}

const SPREAD_TOLERANCE = 1e-5;
/** The instruments that are left start again on their own if that saves this share of the work. */
const WORTH_NARROWING = 0.3;
/** And if they are still this far from done, so that there are doublings left to gain on. */
const FAR = 2.5;

/** The half-width that would do, in currency. */
function limitOf({ terms, expected }: Omit<Sampled, 'done'>, tolerance: number, orSpread: boolean): number {
  const slope = orSpread ? dot(expected.cash[expected.cash.length - 1], expected.nodes) : 0;
  return Math.max((tolerance * terms.face) / 100, SPREAD_TOLERANCE * slope);
}

function distance(own: Omit<Sampled, 'done'>, tolerance: number, orSpread: boolean): number {
  return own.history[own.history.length - 1].estimate.halfWidth / limitOf(own, tolerance, orSpread);
}

export async function runPrices(
  request: PriceRequest,
  runtime: Runtime,
  progress?: Watcher['progress'],
  interim?: (run: PriceRun) => void,
): Promise<PriceRun> {
  const { structure, market, instruments, settings, orSpread } = request;
  const [fitted, nodes] = [fitMarket(structure, market), nodeTimes(structure.times)];
  const found = new Map<number, Sampled>();
  const costOf = (held: number[]): number => dealCost(structure.waterfall, 1, held);

  async function runFor(held: number[], given: Settings): Promise<PriceRun> {
    const subject = flowsSubject(structure, market.curve, [fitted], held);
    const sampledIn = (simulation: Simulation): Sampled[] =>
      held.map((instrument, h) => {
        const history = simulation.history.map(({ paths, estimates }) => ({ paths, estimate: estimates[h] }));
        const own = { instrument, terms: subject.instruments[h], expected: expectedOf(simulation, nodes, h), history };
        return { ...own, done: distance(own, simulation.tolerance, orSpread) <= 1 };
      });
    const runOf = (simulation: Simulation): PriceRun => {
      for (const each of sampledIn(simulation)) found.set(each.instrument, each);
      const sampled = instruments.map((instrument) => found.get(instrument) as Sampled);
      return { sampled, simulation: { ...simulation, converged: sampled.every(({ done }) => done) } };
    };
    let narrowed = false;
    const simulation = await simulate(subject, given, runtime, {
      progress,
      interim: interim && ((soFar) => interim(runOf(soFar))),
      limits: (soFar) => sampledIn(soFar).map((each) => limitOf(each, soFar.tolerance, orSpread)),
      leave(soFar) {
        const left = sampledIn(soFar).filter(({ done }) => !done);
        narrowed =
          !soFar.coarsePaths &&
          left.some((each) => distance(each, soFar.tolerance, orSpread) > FAR) &&
          4 * soFar.paths <= (given.maxPaths ?? DEFAULTS.maxPaths) &&
          costOf(left.map(({ instrument }) => instrument)) < (1 - WORTH_NARROWING) * costOf(held);
        return narrowed;
      },
    });
    const run = runOf(simulation);
    if (!narrowed) return run;
    const left = run.sampled.filter(({ done }) => !done).map(({ instrument }) => instrument);
    const rest = await runFor(left, { ...given, precision: simulation.precision });
    return { ...rest, simulation: { ...rest.simulation, singlesOffBy: simulation.singlesOffBy } };
  }
  return runFor(instruments, settings);
}
