// What is run for a security of any kind. None of it depends on a quote or a face.

import { type Curve, shifted } from '../../../../engine/market/curve.ts';
import type { Quotable } from '../../../../engine/mortgage/analytics/figures.ts';
import {
  type FixedBond,
  priceFromQuote,
  quoteFromPrice,
  type StaticKind,
} from '../../../../engine/mortgage/analytics/quotes.ts';
import { type Scenario, shiftOf } from '../../../../engine/mortgage/analytics/scenarios.ts';
import type { Settings } from '../../../../engine/sampling/settings.ts';
import type { MarketFile } from '../../../deal/market-file.ts';
import type { Projected } from '../../prepayment/projected.ts';

export interface Valuing {
  asOf: string;
  market: MarketFile;
  /** The curve has moved by this, and the past with it. */
  moved?: Scenario;
  settings: Settings;
  /** No tolerance was asked for, so a class is done when its OAS is known well enough, and a pool at its targets. */
  orSpread: boolean;
  /** The book has one date, so its deals take the pools' paths. */
  dated: boolean;
  /** Those in which values are wanted, and those in which average lives are. */
  scenarios: Scenario[];
  lives: Scenario[];
  /** Not even yields are wanted. */
  valuesOnly?: boolean;
}

/** A security's figures on forward rates. */
export interface Statics {
  averageLife: number;
  curve: Curve;
  /** It throws if the quote gives no price. */
  priceAt(kind: StaticKind, quote: number): number;
  yieldAt(price: number): number | undefined;
}

export interface SecurityRun extends Quotable {
  /** A class's. */
  factor?: number;
  statics?: Statics;
  /** In currency for the whole of `terms.face`, on each replicate and last on their mean. It is NaN in a scenario that was not run. */
  changesAt(oas: number[]): (scenario: Scenario) => number[];
  lifeIn(scenario: Scenario): number | undefined;
  /** Of the run that it came from. */
  paths?: number;
}

export interface DealRun {
  file: string;
  name: string;
  settlement: string;
  method: string;
  paths: number;
  hash: string;
  projected?: Projected[];
}

export interface Ran {
  /** For each security its run, or why it has none. */
  runs: (SecurityRun | string)[];
  warnings: string[];
  deals?: DealRun[];
  method?: string;
}

export function curveIn(curve: Curve, scenario: Scenario | undefined): Curve {
  return scenario ? shifted(curve, shiftOf(scenario)) : curve;
}

export function staticsOf(bond: FixedBond): Statics {
  let last: [price: number, yieldPct: number | undefined] | undefined;
  return {
    averageLife: bond.averageLife,
    curve: bond.curve as Curve,
    priceAt: (kind, quote) => priceFromQuote(bond, kind, quote),
    yieldAt(price) {
      if (last?.[0] !== price) last = [price, quoteFromPrice(bond, 'yieldPct', price)];
      return last[1];
    },
  };
}
