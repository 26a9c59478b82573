import { div, min, mul, mulAdd } from '../../../lanes/arithmetic.ts';
import { atan } from '../../../lanes/functions.ts';
import { monthlyRate } from '../monthly-rate.ts';
import type { PrepaymentModel } from './model.ts';

const SEASONALITY = [0.94, 0.76, 0.74, 0.95, 0.98, 0.92, 0.98, 1.1, 1.18, 1.22, 1.23, 0.98];

interface Spec {
  mortgageSpreadPct: number;
  lagMonths: number;
  speedPct: number;
  refinancingLevel: number;
  refinancingSwing: number;
  refinancingShift: number;
  refinancingSlope: number;
  seasoningMonths: number;
  burnoutFloor: number;
  burnoutWeight: number;
  seasonality: number[];
}

/** Richard and Roll (1989), with the constants of Åkesson and Lehoczky's appendix. */
export const richardRoll: PrepaymentModel<Spec> = {
  label: 'Richard-Roll',
  note: "It is a textbook model of 1989, not fitted to today's loans.",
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
  rates: ['tenYear'],
  incentive: {
    rate: 'tenYear',
    lag: (spec) => spec.lagMonths,
    curve: atan,
    shift: (spec, line) =>
      spec.refinancingShift + (spec.refinancingSlope * (line.wacPct - spec.mortgageSpreadPct)) / 100,
    slope: (spec) => -spec.refinancingSlope,
    weight: (spec, line, { month, calendar }) =>
      spec.seasonality[calendar] * Math.min(1, (line.ageMonths + month) / spec.seasoningMonths),
  },
  smm({ given, monthly, incentive, age, left, speed }) {
    const [level, swing] = [given((spec) => spec.refinancingLevel), given((spec) => spec.refinancingSwing)];
    const seasoning = min(
      1,
      div(
        age,
        given((spec) => spec.seasoningMonths),
      ),
    );
    const season = monthly((spec, { calendar }) => (spec.seasonality[calendar] * spec.speedPct) / 100);
    const scale = mul(mul(seasoning, season), speed);
    const refinancing = mulAdd(mul(swing, scale), incentive(), mul(level, scale));
    const burnout = mulAdd(
      given((spec, line) => spec.burnoutWeight * (line.factor ?? 1)),
      left,
      given((spec) => spec.burnoutFloor),
    );
    return monthlyRate(mul(refinancing, burnout));
  },
};
