// Sensitivities: the same paths through bumped markets. Like prices, they are kept for any spread.

import { attempt } from '../../errors.ts';
import { LANES } from '../../lanes/trace.ts';
import { shifted } from '../../market/curve.ts';
import { withVolatilityScaled } from '../../market/rates/model.ts';
import { breathe, type Runtime } from '../../sampling/executor.ts';
import { BASE_METHOD, methodName, parseMethod, without } from '../../sampling/method.ts';
import { passesOf } from '../../sampling/reductions/reductions.ts';
import { affordablePaths, DEFAULTS, mostPoints, type Settings } from '../../sampling/settings.ts';
import { simulate } from '../../sampling/simulate.ts';
import { AGENCY_BUMPS } from '../collateral/prepayment/agency-bumps.ts';
import type { Structure } from '../structure/structure.ts';
import { dealCost } from './deal-plan.ts';
import { type Expected, expectedOf, flowsSubject } from './expected.ts';
import { type FittedMarket, fitMarket, type Market } from './market.ts';
import { nodeTimes } from './nodes.ts';

export const BUMP = 0.0025;
/** Volatility and prepayment speed move by this share of themselves. */
const RELATIVE_BUMP = 0.1;
export const KEY_RATES = { '6M': 0.5, '2Y': 2, '5Y': 5, '10Y': 10, '20Y': 20, '30Y': 30 };
export const SHIFTS_BP = [-300, -200, -100, -50, 0, 50, 100, 200, 300];
export const BASE = '0 bp';

/** Differences on shared paths need far fewer than prices do. Large deals get fewer still, and wider error bars. */
const USUAL_PATHS = 8192;
const FEWEST_PATHS = 512;
const WORK_ALLOWED = 1.2e10;
/** The coarse control gives error bars as narrow from this share of the full paths. Large moves and the models' risks need as few. */
const QUARTER = 4;
/** The markets of a whole risk report. Its parts each get its paths, so that they agree with it. */
const ALL_MARKETS = 25;

type Named = [name: string, market: Market];

export function shiftedMarket(market: Market, shift: (years: number) => number): Market {
  return { ...market, curve: shifted(market.curve, shift) };
}

function either(name: string, make: (sign: number) => Market): Named[] {
  return [-1, 1].map((sign) => [`${name} ${sign < 0 ? 'down' : 'up'}`, make(sign)]);
}

/**
 * Key rate j is the effect of adding its triangle to those of the shorter keys. The last step of that is the parallel
 * shift, so the key rates add up to it even where the value is far from linear.
 */
function throughKey(key: number): (years: number) => number {
  const [here, next] = Object.values(KEY_RATES).slice(key);
  return (years) => (next === undefined ? 1 : Math.min(1, Math.max(0, (next - years) / (next - here))));
}

const BUMP_SETS = {
  rates: (market: Market): Named[] =>
    Object.keys(KEY_RATES).flatMap((tenor, key) => {
      const shape = throughKey(key);
      return either(tenor, (sign) => shiftedMarket(market, (years) => sign * BUMP * shape(years)));
    }),
  shifts: (market: Market): Named[] =>
    SHIFTS_BP.filter(Boolean).map((bp) => [`${bp} bp`, shiftedMarket(market, () => bp / 1e4)]),
  models: (market: Market): Named[] => [
    ...either('speed', (sign) => ({ ...market, speed: 1 + sign * RELATIVE_BUMP })),
    ...(market.prepayment.type === 'agency' ? AGENCY_BUMPS : []).flatMap(({ name, up, down }) =>
      either(name, (sign) => ({ ...market, prepayment: (sign < 0 ? down : up)(market.prepayment) })),
    ),
    ...either('volatility', (sign) => ({
      ...market,
      rateModel: withVolatilityScaled(market.rateModel, 1 + sign * RELATIVE_BUMP),
    })),
  ],
};

export interface BumpRequest {
  structure: Structure;
  market: Market;
  instruments: number[];
  set: keyof typeof BUMP_SETS;
  settings: Settings;
}

/** By the name of each market that the rate model could fit. */
export type Bumped = Map<string, Expected>;

export interface BumpRun {
  paths: number;
  /** By instrument. */
  bumped: Map<number, Bumped>;
  warnings: string[];
}

export async function runBumps(
  { structure, market, instruments, set, settings }: BumpRequest,
  runtime: Runtime,
  progress?: (share: number) => void,
): Promise<BumpRun> {
  const markets = new Map<string, FittedMarket>();
  const refused: string[] = [];
  for (const [name, bumped] of [[BASE, market] as Named, ...BUMP_SETS[set](market)]) {
    const fitted = attempt(() => fitMarket(structure, bumped));
    if (typeof fitted === 'string') refused.push(name);
    else markets.set(name, fitted);
    await breathe(runtime.signal);
  }
  const subject = flowsSubject(structure, market.curve, [...markets.values()], instruments);
  // Control variates are fitted to one market, and would add noise to a difference.
  const given = without(parseMethod(settings.method ?? BASE_METHOD), 'incentive', 'taylor');
  const replicates = settings.replicates ?? DEFAULTS.replicates;
  const unit = replicates * passesOf(given.reductions);
  const affordable = affordablePaths(
    dealCost(structure.waterfall, ALL_MARKETS, instruments),
    WORK_ALLOWED,
    FEWEST_PATHS,
    USUAL_PATHS,
  );
  const wanted = set === 'rates' ? affordable : Math.max(FEWEST_PATHS, affordable / QUARTER);
  const plain = unit * mostPoints(Math.max(unit, Math.min(wanted, settings.maxPaths ?? wanted)), replicates, given);
  const coarse = !settings.method && !settings.paths && subject.coarseShare && plain >= QUARTER * unit * LANES;
  const [method, paths] = coarse
    ? [parseMethod(`${BASE_METHOD}+coarse`), plain / QUARTER]
    : [given, settings.paths ?? plain];
  const simulation = await simulate(subject, { ...settings, method: methodName(method), paths }, runtime, {
    progress,
    lastOnly: true,
  });
  const nodes = nodeTimes(structure.times);
  // A total is added up in doubles, and is closer than the same cash added up along each path.
  const bumpedOf = (h: number): Bumped =>
    new Map(
      [...markets.keys()].map((name, s) => {
        const expected = expectedOf(simulation, nodes, s * instruments.length + h);
        return [name, { ...expected, noise: expected.noise.map(() => 0) }];
      }),
    );
  return {
    paths,
    bumped: new Map(instruments.map((instrument, h) => [instrument, bumpedOf(h)])),
    warnings: refused.length
      ? [
          `The rate model cannot fit the negative forward rates in these shifts, so the figures that need them are left out: ${refused.join(', ')}.`,
        ]
      : [],
  };
}
