import { min, mul, shareOf } from '../../../lanes/arithmetic.ts';
import { logistic } from '../../../lanes/functions.ts';
import type { Lanes } from '../../../lanes/trace.ts';
import { LIMITS } from '../../../limits.ts';
import { range } from '../../../numerics/arrays.ts';
import type { CollateralLine } from '../line.ts';
import { COEFFICIENT_NAMES, COEFFICIENTS, type Coefficients } from './agency-coefficients.ts';
import { nextAverage, refinance, seasonOf, type Terms, together, turnOver } from './agency-formula.ts';
import { burnOut, keenFromFactor, pastOf } from './agency-past.ts';
import { SHIPPED } from './agency-shipped.ts';
import { AS_FITTED, type Dials, inferredSato, termsOf } from './agency-terms.ts';
import type { Loans, PrepaymentModel } from './model.ts';

export interface AgencySpec extends Dials {
  mortgageRatePct: number;
  /** Monthly means, ending with the month before settlement's. */
  mortgageRateHistoryPct?: number | number[];
  mortgageSpreadShiftBp: number;
  coefficients: Coefficients;
}

/** Loans that pay off in a month were locked at the rate of the month before, which is two steps before its end. */
const LAG = 2;

function historyOf({ mortgageRateHistoryPct = [] }: AgencySpec): number[] {
  return [mortgageRateHistoryPct].flat();
}

/** The mortgage rate at a step, as a decimal, before the curve moves it. */
function level(spec: AgencySpec, step: number): number {
  if (step >= 0) return spec.mortgageRatePct / 100 + spec.mortgageSpreadShiftBp / 1e4;
  const history = historyOf(spec);
  return (history[Math.max(0, history.length + step)] ?? spec.mortgageRatePct) / 100;
}

interface Start {
  terms: Terms;
  satoPct: number;
  keen: number;
  average: number;
}

function startFrom(spec: AgencySpec, line: CollateralLine): Start {
  const { coefficients, mortgageRatePct } = spec;
  const { wacPct, program, loanSize, ageMonths, factor = 1 } = line;
  const history = historyOf(spec);
  const now = history.length;
  const kind = { wacPct, termMonths: (line.amortisationMonths ?? line.wamMonths) + ageMonths, program, loanSize };
  const loans = { ...kind, satoPct: line.satoPct ?? inferredSato(kind, history, now, ageMonths + 1) };
  // The dials are a view of the future, so the past runs without them.
  const fitted = termsOf(coefficients, loans, 'balance', AS_FITTED);
  const past = pastOf(now ? history : [mortgageRatePct], coefficients);
  const keen = { value: coefficients.keenShare };
  if (now <= ageMonths && factor < 1) keen.value = keenFromFactor(fitted, keen.value, line, factor);
  else burnOut(past, fitted, keen, now, ageMonths + 1, ageMonths);
  return {
    terms: termsOf(coefficients, loans, 'balance', spec),
    satoPct: loans.satoPct,
    keen: line.keenShare ?? keen.value,
    average:
      line.rememberedRatePct === undefined ? past.averages[past.averages.length - 1] : line.rememberedRatePct / 100,
  };
}

/** A run asks for each of a line's numbers in turn, in each of its markets. */
const starts = new WeakMap<AgencySpec, WeakMap<CollateralLine, Start>>();

function startOf(spec: AgencySpec, line: CollateralLine): Start {
  const known = starts.get(spec) ?? new WeakMap<CollateralLine, Start>();
  const start = known.get(line) ?? startFrom(spec, line);
  starts.set(spec, known.set(line, start));
  return start;
}

function termsIn({ given }: Loans<AgencySpec>): Terms<Lanes> {
  const of = (key: keyof Terms): Lanes => given((spec, line) => startOf(spec, line).terms[key]);
  return {
    parRate: of('parRate'),
    curveShift: of('curveShift'),
    curveSlope: of('curveSlope'),
    turnover: of('turnover'),
    seasoningRate: of('seasoningRate'),
    lockInFloor: of('lockInFloor'),
    lockInSquare: of('lockInSquare'),
    curtailment: of('curtailment'),
    termMonths: of('termMonths'),
    refinancing: of('refinancing'),
    rampRate: of('rampRate'),
    fadeSquare: of('fadeSquare'),
    media: of('media'),
    mediaWidth: of('mediaWidth'),
    mediaRate: of('mediaRate'),
    passiveSpeed: of('passiveSpeed'),
  };
}

export const MORTGAGE_RATE_RANGE = { min: -5, max: 30 };

/** Turnover and refinancing of agency fixed-rate loans. docs/prepayment.md has the formulas and the fit. */
export const agency: PrepaymentModel<AgencySpec> = {
  label: 'Agency',
  note: "It is a small open model, fitted to public aggregates of Fannie Mae, Freddie Mac and Ginnie Mae loans from 2019 to 2026, and not a dealer's.",
  fields: [
    { key: 'mortgageRatePct', label: '30-year mortgage rate today (%)', ...MORTGAGE_RATE_RANGE, optional: true },
    { key: 'turnoverPct', label: 'Turnover (% of model)', min: 0, max: 1000, default: 100 },
    { key: 'refinancingPct', label: 'Refinancing (% of model)', min: 0, max: 1000, default: 100 },
    { key: 'elbowShiftBp', label: 'Elbow shift (bp)', min: -500, max: 500, default: 0 },
    { key: 'mortgageSpreadShiftBp', label: 'Mortgage spread shift (bp)', min: -500, max: 500, default: 0 },
    {
      key: 'mortgageRateHistoryPct',
      label: 'Past mortgage rates (%), monthly, newest last',
      ...MORTGAGE_RATE_RANGE,
      size: 'series',
      optional: true,
    },
    {
      key: 'coefficients',
      label: 'Coefficients',
      min: 0,
      max: 0,
      parts: COEFFICIENT_NAMES.map((key) => {
        const { label, min: low, max: high } = COEFFICIENTS[key];
        return { key, label, min: low, max: high, default: SHIPPED[key] };
      }),
    },
  ],
  example: { mortgageRatePct: 6.3 },
  objection: ({ mortgageRatePct }) =>
    mortgageRatePct === undefined
      ? "prepayment.mortgageRatePct: is missing. Give today's 30-year survey rate, such as 6.3, or import it with --mortgage-rates FILE."
      : undefined,
  rates: ['blend'],
  incentive: {
    rate: 'blend',
    lag: () => LAG,
    level,
    curve: logistic,
    shift: (spec, line) => startOf(spec, line).terms.curveShift,
    slope: ({ coefficients }) => -100 / coefficients.width,
    weight: (spec, line, { month }) => -Math.expm1(-(line.ageMonths + month) / spec.coefficients.rampMonths),
  },
  smm(loans) {
    const { age, state, speed } = loans;
    const terms = termsIn(loans);
    const keen = state((spec, line) => startOf(spec, line).keen);
    const remembered = state((spec, line) => startOf(spec, line).average);
    const [rate, average] = [loans.rate('blend', () => LAG, level), remembered.value];
    remembered.value = nextAverage(terms.mediaRate, average, rate);
    const refinanced = refinance(terms, { age, rate, average, sCurve: loans.incentive() }, keen);
    const season = loans.monthly((spec, { calendar }) => seasonOf(spec.coefficients, calendar));
    const smm = together(refinanced, turnOver(terms, age, rate, season));
    loans.refinancingShare?.(shareOf(refinanced, smm));
    return min(1, mul(smm, speed));
  },
  aged(spec, months, ratesPct) {
    const after = (count: number): number => ratesPct[Math.min(count, ratesPct.length - 1)] ?? spec.mortgageRatePct;
    const seen = range(months).map((count) => after(count) + (spec.mortgageSpreadShiftBp ?? 0) / 100);
    const history = [...historyOf(spec), ...seen].slice(-LIMITS.months);
    return { ...spec, mortgageRatePct: after(months), mortgageRateHistoryPct: history };
  },
  memory(before, after, [keen, average]) {
    const unless = (told: number, reached: number): number | undefined =>
      Math.abs(told - reached) < 1e-11 ? undefined : Number(reached.toPrecision(12));
    const satoPct =
      unless(startFrom(after.spec, after.line).satoPct, startFrom(before.spec, before.line).satoPct) ??
      after.line.satoPct;
    const told = startFrom(after.spec, { ...after.line, satoPct });
    // An adjustable line's states see the mortgage rate less its own rate's rise, which is now in its WAC.
    const averagePct = 100 * average + after.line.wacPct - before.line.wacPct;
    return { satoPct, keenShare: unless(told.keen, keen), rememberedRatePct: unless(100 * told.average, averagePct) };
  },
};
