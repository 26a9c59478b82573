// Values the positions of one deal on shared paths. Figures stay by replicate, so that totals can allow for the sharing.

import { attempt } from '../../../engine/errors.ts';
import type { Bumped } from '../../../engine/mortgage/analytics/bumps.ts';
import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { type Sensitivities, sensitivitiesOf, solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import { KEY_RATES, SHIFTS_BP } from '../../../engine/mortgage/analytics/scenarios.ts';
import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import { factorOf, ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import type { Structure } from '../../../engine/mortgage/structure/structure.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import type { Estimate } from '../../../engine/numerics/estimate.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import type { Simulation } from '../../../engine/sampling/simulation.ts';
import type { Deal } from '../../deal/schema.ts';
import type { Position } from '../../import/holdings/positions.ts';
import { tieWarnings } from '../deal/tie-out.ts';
import { type Projected, projectedSpeeds } from '../prepayment/projected.ts';
import { instrumentNamed } from '../quotes.ts';
import type { Runs } from '../valuation/runs.ts';

/** Amounts in currency on each replicate and last on their mean, which add up over positions. One that cannot be had is NaN. */
export type Exposure = Omit<Sensitivities, 'across'>;

export interface Valued {
  /** The current face. */
  face: number;
  price: number;
  oas: Estimate;
  exposure: Exposure;
}

export function addExposures(all: Exposure[], replicates: number): Exposure {
  const total = (pick: (exposure: Exposure) => number[]): number[] =>
    range(replicates + 1).map((r) => all.reduce((sum, each) => sum + pick(each)[r], 0));
  return {
    value: total((each) => each.value),
    slope: total((each) => each.slope),
    bend: total((each) => each.bend),
    keyRateSlopes: Object.keys(KEY_RATES).map((_, key) => total((each) => each.keyRateSlopes[key])),
    shifts: SHIFTS_BP.map((_, i) => total((each) => each.shifts[i])),
  };
}

/** For each position its instrument's place and its current face, or why it has none. */
export function placePositions(
  structure: Structure,
  positions: Position[],
): ({ instrument: number; face: number } | string)[] {
  const ledger = ledgerOf(structure.deal);
  return positions.map(({ name, face, original }) => {
    const instrument = attempt(() => instrumentNamed(structure, name, 'class'));
    if (typeof instrument === 'string') return instrument.replace(/^class: /, '').replace('an instrument', 'a class');
    return {
      instrument,
      face: original ? face * factorOf(ledger, structure.waterfall.instruments[instrument].name) : face,
    };
  });
}

/** For each position its figures, or why it has none. */
export async function valuePositions(
  runs: Runs,
  positions: Position[],
  settings: Settings,
  progress: (share: number) => void,
): Promise<{ outcomes: (Valued | string)[]; simulation?: Simulation; projected?: Projected[]; warnings: string[] }> {
  const warnings = [...tieWarnings(runs.structure.deal as Deal), ...runs.warnings];
  const placed = placePositions(runs.structure, positions);
  const held = [...new Set(placed.flatMap((each) => (typeof each === 'string' ? [] : each.instrument)))].sort(
    (a, b) => a - b,
  );
  if (!held.length) return { outcomes: placed as string[], warnings };
  const { sampled, simulation } = await runs.prices(held, settings, (share) => progress(share / 2));
  const bumps = await runs.bumps(
    { rates: held, shifts: held },
    { ...settings, precision: simulation.precision },
    (share) => progress((1 + share) / 2),
  );

  const outcomes = placed.map((place, p): Valued | string => {
    if (typeof place === 'string') return place;
    const { price, row, name } = positions[p];
    const own = sampled[held.indexOf(place.instrument)];
    const solved = solveQuote(own, { price });
    if (typeof solved === 'string') return solved;
    const share = place.face / own.terms.face;
    if (Math.abs(share) > 1.001) warnings.push(`Row ${row} holds more of ${name} than the deal has. Check its face.`);
    const { slope, bend, keyRateSlopes, shifts } = sensitivitiesOf(
      bumps.map(({ bumped }) => bumped.get(place.instrument) as Bumped),
      solved,
    );
    const owned = (amounts: number[]): number[] => amounts.map((amount) => share * amount);
    return {
      face: place.face,
      price: price ?? cleanPrice(own.terms, estimateOf(solved.value).mean),
      oas: estimateOf(solved.oas),
      exposure: {
        value: owned(solved.value),
        slope: owned(slope),
        bend: owned(bend),
        keyRateSlopes: keyRateSlopes.map(owned),
        shifts: shifts.map(owned),
      },
    };
  });
  const projected = projectedSpeeds(
    runs.structure.deal as Deal,
    sampled.map(({ terms }) => terms.name),
  );
  return { outcomes, simulation, projected, warnings: [...warnings, ...bumps.flatMap((run) => run.warnings)] };
}
