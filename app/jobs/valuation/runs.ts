// A deal's runs. None depends on a quote, so a caller that keeps them can re-quote with no new paths.

import { shifted } from '../../../engine/market/curve.ts';
import { type BumpRequest, type BumpRun, runBumps } from '../../../engine/mortgage/analytics/bumps.ts';
import { forwardCash } from '../../../engine/mortgage/analytics/expected.ts';
import { type PriceRun, runPrices } from '../../../engine/mortgage/analytics/prices.ts';
import { type Scenario, shiftOf } from '../../../engine/mortgage/analytics/scenarios.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import type { Watcher } from '../../../engine/sampling/simulation.ts';
import type { Deal } from '../../deal/schema.ts';
import { hashOf } from '../../report/hash.ts';
import type { Context } from '../job.ts';
import { type OpenDeal, openDeal } from '../open-deal.ts';
import { runWarnings } from '../simulation.ts';

type Progress = Watcher['progress'];

export interface Runs extends OpenDeal {
  prices(
    instruments: number[],
    settings: Settings,
    progress?: Progress,
    interim?: (run: PriceRun) => void,
  ): Promise<PriceRun>;
  /** A run for each set that has instruments. */
  bumps(
    sets: Partial<Record<Extract<BumpRequest['set'], string>, number[]>>,
    settings: Settings,
    progress: (share: number) => void,
  ): Promise<BumpRun[]>;
  /** Whether that run of prices is in hand. */
  has(instruments: number[], settings: Settings): boolean;
  forward(): Float64Array[];
  /** Any other work on the deal, by a name for it. */
  keep<T>(name: unknown[], work: () => Promise<T>): Promise<T>;
}

/** A book may move the curve, with its past, and lengthen the paths to those of its pools. */
interface InBook {
  moved?: Scenario;
  months?: number;
}

/** With `orSpread`, an instrument is done when its price is within the tolerance or its OAS within 0.1 bp. */
export function runsOf(deal: Deal, context: Context<never>, orSpread: boolean, { moved, months }: InBook = {}): Runs {
  const opened = openDeal(deal);
  const { structure } = opened;
  const curve = moved ? shifted(opened.market.curve, shiftOf(moved)) : opened.market.curve;
  const market = { ...opened.market, curve, base: curve, months };
  const stem = hashOf([
    structure.waterfall.terms,
    deal.curve,
    deal.rateModel,
    deal.prepayment,
    orSpread,
    moved,
    months,
  ]);
  const slot = (...name: unknown[]): { run?: unknown } => context.kept?.(stem + JSON.stringify(name), () => ({})) ?? {};
  async function keep<T>(name: unknown[], work: () => Promise<T>): Promise<T> {
    const own = slot(...name);
    own.run ??= await work();
    return own.run as T;
  }
  const forward = slot('forward');
  return {
    ...opened,
    market,
    keep,
    prices: (instruments, settings, progress, interim) =>
      keep([instruments, settings], () =>
        runPrices({ structure, market, instruments, settings, orSpread }, context, progress, interim),
      ),
    async bumps(sets, settings, progress) {
      const wanted = (Object.entries(sets) as [BumpRequest['set'], number[]][]).filter(([, some]) => some.length);
      const done: BumpRun[] = [];
      for (const [set, instruments] of wanted)
        done.push(
          await keep([instruments, set, settings], () =>
            runBumps({ structure, market, instruments, set, settings }, context, (share) =>
              progress((done.length + share) / wanted.length),
            ),
          ),
        );
      return done;
    },
    has: (instruments, settings) => !!slot(instruments, settings).run,
    forward() {
      forward.run ??= forwardCash(structure, market);
      return forward.run as Float64Array[];
    },
  };
}

/** An explicit tolerance is for prices alone. */
export function stopsOnSpreads(request: Settings & { deal?: Deal }): boolean {
  return (request.tolerance ?? request.deal?.simulation?.tolerance) === undefined;
}

export function priceWarnings({ sampled, simulation }: PriceRun, settings: Settings): string[] {
  const wide = sampled
    .filter(({ done }) => !done)
    .map(({ terms, history }) => ({
      name: terms.name,
      halfWidth: (100 * history[history.length - 1].estimate.halfWidth) / terms.face,
    }));
  return runWarnings(wide, settings, simulation);
}
