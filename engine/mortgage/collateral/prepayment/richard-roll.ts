import { range } from '../../../numerics/arrays.ts';
import type { PrepaymentModel } from './model.ts';

const SEASONALITY = [0.94, 0.76, 0.74, 0.95, 0.98, 0.92, 0.98, 1.1, 1.18, 1.22, 1.23, 0.98];

/** Richard and Roll (1989), with the constants of Åkesson and Lehoczky's appendix. */
export const richardRoll: PrepaymentModel = {
  label: 'Richard-Roll',
  fields: [
    { key: 'mortgageSpreadPct', label: 'Mortgage rate over ten-year (%)', min: -10, max: 20, default: 0 },
    { key: 'lagMonths', label: 'Lag (months)', min: 0, max: 24, default: 0, integer: true },
    { key: 'speedPct', label: 'Speed (% of model)', min: 0, max: 1000, default: 100 },
    { key: 'refinancingLevel', label: 'Refinancing level', min: 0, max: 1, default: 0.28 },
    { key: 'refinancingSwing', label: 'Refinancing swing', min: 0, max: 1, default: 0.14 },
    { key: 'refinancingShift', label: 'Refinancing shift', min: -100, max: 100, default: -8.571 },
    { key: 'refinancingSlope', label: 'Refinancing slope', min: 0, max: 5000, default: 430 },
    { key: 'seasoningMonths', label: 'Seasoning (months)', min: 1, max: 480, default: 30 },
    { key: 'burnoutFloor', label: 'Burnout floor', min: 0, max: 1, default: 0.3 },
    { key: 'burnoutWeight', label: 'Burnout weight', min: 0, max: 1, default: 0.7 },
    { key: 'seasonality', label: 'Seasonality, January to December', min: 0, max: 10, default: SEASONALITY, size: 12 },
  ],
  example: { mortgageSpreadPct: 1.2, lagMonths: 2 },
  plan(spec, months, firstMonth) {
    const given = spec as Record<string, unknown> as Record<string, number>;
    const slope = given.refinancingSlope;
    return {
      annual: true,
      level: given.refinancingLevel,
      swing: given.refinancingSwing,
      incentive: {
        signal: 'tenYear',
        lag: given.lagMonths,
        shift: given.refinancingShift - (slope * given.mortgageSpreadPct) / 100,
        perWac: slope,
        slope: -slope,
      },
      monthly: range(months).map((k) => ((spec.seasonality as number[])[(firstMonth + k) % 12] * given.speedPct) / 100),
      rampMonths: given.seasoningMonths,
      floor: given.burnoutFloor,
      burnout: given.burnoutWeight,
    };
  },
};
