// Values the positions of one deal on shared paths. Figures stay by replicate, so that totals can allow for the sharing.
import { KEY_RATES, type Measure, runBumps, SHIFTS_BP } from '../../../engine/mortgage/analytics/bumps.ts';
import { holdingsAt, solveSpreads, spreadSubject } from '../../../engine/mortgage/analytics/spreads.ts';
import { cleanPrice, fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import { mean } from '../../../engine/numerics/arrays.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import { type Simulation, simulate } from '../../../engine/sampling/simulate.ts';
import type { Deal } from '../../deal/schema.ts';
import type { Position } from '../../import/positions.ts';
import { suggestion } from '../../issues.ts';
import type { Context } from '../job.ts';
import { openDeal } from '../open-deal.ts';

/** Amounts in currency on each replicate, which add up over positions. One that cannot be had is NaN. */
export interface Exposure {
  value: number[];
  /** The value × its duration, and × its convexity. */
  slope: number[];
  bend: number[];
  keyRateSlopes: number[][];
  shifts: number[][];
}

export interface Valued {
  price: number;
  oasBp: number;
  oasHalfWidthBp: number;
  exposure: Exposure;
}

export function addExposures(all: Exposure[], replicates: number): Exposure {
  const total = (pick: (exposure: Exposure) => number[]): number[] =>
    Array.from({ length: replicates }, (_, r) => all.reduce((sum, each) => sum + pick(each)[r], 0));
  return {
    value: total((each) => each.value),
    slope: total((each) => each.slope),
    bend: total((each) => each.bend),
    keyRateSlopes: Object.keys(KEY_RATES).map((_, key) => total((each) => each.keyRateSlopes[key])),
    shifts: SHIFTS_BP.map((_, i) => total((each) => each.shifts[i])),
  };
}

/** For each position its figures, or why it has none. */
export async function valuePositions(
  deal: Deal,
  positions: Position[],
  settings: Settings,
  context: Context<never>,
  progress: (share: number) => void,
): Promise<{ outcomes: (Valued | string)[]; simulation?: Simulation; warnings: string[] }> {
  const { structure, market, warnings } = openDeal(deal);
  const names = structure.waterfall.instruments.map(({ name }) => name);
  const unknown = ({ name }: Position): string => `"${name}" is not a class of this deal. ${suggestion(name, names)}`;
  const keyOf = ({ name, price }: Position): string => `${price} ${name}`;
  const distinct = [
    ...new Map(
      positions.filter(({ name }) => names.includes(name)).map((position) => [keyOf(position), position]),
    ).values(),
  ];
  if (!distinct.length) return { outcomes: positions.map(unknown), warnings };
  const quotes = distinct.map(({ name, price }) => ({ instrument: names.indexOf(name), price }));
  const subject = spreadSubject(structure, market, quotes);
  const simulation = await simulate(subject, settings, context, { progress: (share) => progress(share / 2) });
  const spreads = solveSpreads(structure, subject, quotes, simulation);
  const holdings = holdingsAt(quotes, spreads);
  const bumps = await runBumps(
    { structure, market, holdings, modelRisk: false },
    { ...settings, precision: simulation.precision },
    context,
    (share) => progress((1 + share) / 2),
  );
  const places = new Map(distinct.map((position, h) => [keyOf(position), h]));

  const outcomes = positions.map((position): Valued | string => {
    const h = places.get(keyOf(position));
    if (h === undefined) return unknown(position);
    const [spread, terms, own] = [spreads[h], subject.instruments[h], bumps.holdings[h]];
    if (typeof spread === 'string') return spread;
    const { price } = position;
    const share = position.face / terms.face;
    if (Math.abs(share) > 1.001)
      warnings.push(`Row ${position.row} holds more of ${position.name} than the deal has. Check its face.`);
    const values = spread.values.map((value) => (price === undefined ? value : fullValue(terms, price)));
    const held = (measure: Measure): number[] =>
      bumps.replicates.map((row) => (measure ? share * measure(row) : Number.NaN));
    return {
      price: price ?? cleanPrice(terms, mean(values)),
      oasBp: 1e4 * spread.oas,
      oasHalfWidthBp: price === undefined ? 0 : 1e4 * spread.halfWidth,
      exposure: {
        value: values.map((value) => share * value),
        slope: held(own.slope),
        bend: held(own.bend),
        keyRateSlopes: own.keyRateSlopes.map(held),
        shifts: own.shifts.map(held),
      },
    };
  });
  return { outcomes, simulation, warnings: [...warnings, ...bumps.warnings] };
}
