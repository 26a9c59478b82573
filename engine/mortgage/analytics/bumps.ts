// Sensitivities: the same paths through bumped markets, at constant spreads.

import { attempt } from '../../errors.ts';
import { shifted } from '../../market/curve.ts';
import { withVolatilityScaled } from '../../market/rates/model.ts';
import { breathe, type Runtime } from '../../sampling/executor.ts';
import { BASE_METHOD, methodName, parseMethod, without } from '../../sampling/method.ts';
import { passesOf } from '../../sampling/reductions/reductions.ts';
import { affordablePaths, DEFAULTS, mostPoints, type Settings } from '../../sampling/settings.ts';
import { simulate } from '../../sampling/simulate.ts';
import type { Structure } from '../structure/structure.ts';
import type { Holding } from './deal-plan.ts';
import { type FittedMarket, fitMarket, type Market } from './market.ts';
import { dealSubject } from './subject.ts';

export const BUMP = 0.0025;
/** Volatility and prepayment speed move by this share of themselves. */
const RELATIVE_BUMP = 0.1;
export const KEY_RATES = { '6M': 0.5, '2Y': 2, '5Y': 5, '10Y': 10, '20Y': 20, '30Y': 30 };
export const SHIFTS_BP = [-300, -200, -100, -50, 0, 50, 100, 200, 300];

/** Differences on shared paths need far fewer than prices do. Large deals get fewer still, and wider error bars. */
const USUAL_PATHS = 8192;
const FEWEST_PATHS = 512;
const WORK_ALLOWED = 1.2e10;

/** A figure from one replicate's outputs, or nothing if the model cannot fit a curve that it needs. */
export type Measure = ((values: Float64Array) => number) | undefined;

/** In currency, for the whole of an instrument. */
export interface Sensitivities {
  value: (values: Float64Array) => number;
  /** The fall in value for a unit rise in rates. */
  slope: Measure;
  bend: Measure;
  keyRateSlopes: Measure[];
  /** The change in value. */
  shifts: Measure[];
  vega: Measure;
  prepayment: Measure;
}

export interface Bumps {
  paths: number;
  replicates: Float64Array[];
  holdings: Sensitivities[];
  warnings: string[];
}

/**
 * Key rate j is the effect of adding its triangle to those of the shorter keys. The last step of that is the parallel
 * shift, so the key rates add up to it even where the value is far from linear.
 */
function throughKey(key: number): (years: number) => number {
  const [here, next] = Object.values(KEY_RATES).slice(key);
  return (years) => (next === undefined ? 1 : Math.min(1, Math.max(0, (next - years) / (next - here))));
}

function bumpedMarkets(market: Market, modelRisk: boolean): Map<string, Market> {
  const moved = (shift: (years: number) => number): Market => ({ ...market, curve: shifted(market.curve, shift) });
  const markets = new Map([['0 bp', market]]);
  for (const bp of SHIFTS_BP)
    if (bp)
      markets.set(
        `${bp} bp`,
        moved(() => bp / 1e4),
      );
  const either = (name: string, make: (sign: number) => Market): void => {
    for (const sign of [-1, 1]) markets.set(`${name} ${sign < 0 ? 'down' : 'up'}`, make(sign));
  };
  for (const [key, tenor] of Object.keys(KEY_RATES).entries()) {
    const shape = throughKey(key);
    either(tenor, (sign) => moved((years) => sign * BUMP * shape(years)));
  }
  if (!modelRisk) return markets;
  either('speed', (sign) => ({ ...market, speed: 1 + sign * RELATIVE_BUMP }));
  either('volatility', (sign) => ({
    ...market,
    rateModel: withVolatilityScaled(market.rateModel, 1 + sign * RELATIVE_BUMP),
  }));
  return markets;
}

function sensitivities(names: string[], count: number, h: number): Sensitivities {
  const mix = (terms: [name: string, weight: number][]): Measure => {
    const places = terms.map(([name]) => names.indexOf(name));
    return places.includes(-1)
      ? undefined
      : (values) => terms.reduce((total, [, weight], i) => total + weight * values[places[i] * count + h], 0);
  };
  const across = (name: string, weight: number): [string, number][] => [
    [`${name} up`, weight],
    [`${name} down`, -weight],
  ];
  const tenors = Object.keys(KEY_RATES);
  const parallel = tenors[tenors.length - 1];
  return {
    value: (values) => values[h],
    slope: mix(across(parallel, -0.5 / BUMP)),
    bend: mix([
      [`${parallel} up`, BUMP ** -2],
      [`${parallel} down`, BUMP ** -2],
      ['0 bp', -2 * BUMP ** -2],
    ]),
    keyRateSlopes: tenors.map((tenor, key) =>
      mix([...across(tenor, -0.5 / BUMP), ...(key ? across(tenors[key - 1], 0.5 / BUMP) : [])]),
    ),
    shifts: SHIFTS_BP.map((bp) =>
      mix([
        [`${bp} bp`, 1],
        ['0 bp', -1],
      ]),
    ),
    vega: mix(across('volatility', 0.5)),
    prepayment: mix(across('speed', 0.5)),
  };
}

export interface BumpRequest {
  structure: Structure;
  market: Market;
  holdings: Holding[];
  /** Bump the volatility and the prepayment speed too. */
  modelRisk: boolean;
}

export async function runBumps(
  { structure, market, holdings, modelRisk }: BumpRequest,
  settings: Settings,
  runtime: Runtime,
  progress: (share: number) => void,
): Promise<Bumps> {
  const markets = new Map<string, FittedMarket>();
  const refused: string[] = [];
  for (const [name, bumped] of bumpedMarkets(market, modelRisk)) {
    const fitted = attempt(() => fitMarket(structure, bumped));
    if (typeof fitted === 'string') refused.push(name);
    else markets.set(name, fitted);
    await breathe(runtime.signal);
  }
  const subject = dealSubject(structure, market.curve, [...markets.values()], holdings);
  // Control variates are fitted to one market, and would add noise to a difference.
  const method = without(parseMethod(settings.method ?? BASE_METHOD), 'incentive', 'taylor');
  const replicates = settings.replicates ?? DEFAULTS.replicates;
  const unit = replicates * passesOf(method.reductions);
  const affordable = affordablePaths(subject.integrand.cost, WORK_ALLOWED, FEWEST_PATHS, USUAL_PATHS);
  const paths =
    settings.paths ??
    unit * mostPoints(Math.max(unit, Math.min(affordable, settings.maxPaths ?? affordable)), replicates, method);
  const { values } = await simulate(subject, { ...settings, method: methodName(method), paths }, runtime, { progress });
  return {
    paths,
    replicates: values,
    holdings: holdings.map((_, h) => sensitivities([...markets.keys()], holdings.length, h)),
    warnings: refused.length
      ? [
          `The rate model cannot fit the negative forward rates in these shifts, so the figures that need them are left out: ${refused.join(', ')}.`,
        ]
      : [],
  };
}
