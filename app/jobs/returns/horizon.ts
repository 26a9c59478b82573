import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { zeroRate } from '../../../engine/market/curve.ts';
import { addMonths, splitDate } from '../../../engine/market/dates.ts';
import { shiftedMarket } from '../../../engine/mortgage/analytics/bumps.ts';
import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import { curveOf, marketOf } from '../../../engine/mortgage/analytics/market.ts';
import { quoteFromPrice } from '../../../engine/mortgage/analytics/quotes.ts';
import { cleanPrice, fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import { presentValue } from '../../../engine/mortgage/analytics/yield.ts';
import { monthsOf } from '../../../engine/mortgage/collateral/line.ts';
import { lateDays } from '../../../engine/mortgage/structure/coupons.ts';
import { ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { range, sum } from '../../../engine/numerics/arrays.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import { type Deal, pricesSchema, ratePctSchema } from '../../deal/schema.ts';
import { between, record } from '../../issues.ts';
import { finite, money } from '../../report/format.ts';
import { type ColumnOf, ERROR, filledTable, table } from '../../report/model.ts';
import type { Context, Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { type ByName, OAS_FLAG, PRICE_FLAG, quotesOf, ratesSchema } from '../quotes.ts';
import {
  INDEX_FLAG,
  runStatic,
  type StaticRequest,
  shiftInWords,
  shiftsSchema,
  speedsShape,
} from '../tables/static.ts';
import { runsOf } from '../valuation/runs.ts';
import { afterMonths, SHARED_PATHS_FLAGS, sharedPaths, sharedPathsShape, valuesAt } from './passing.ts';

export interface HorizonRequest extends StaticRequest, Pick<Settings, 'paths' | 'seed'> {
  months?: number;
  /** Bond-equivalent, in percent. The default is the curve's rate to the horizon. */
  reinvest?: number;
  /** Steepenings from two years to ten, in basis points, about their midpoint. */
  twists?: number[];
  prices?: Deal['prices'];
  oas?: ByName;
}

interface HorizonLine {
  name: string;
  price: number;
  /** Clean, per 100 of what is then outstanding. It is null once that is nothing. */
  horizonPrice: number | null;
  /** Bond-equivalent, a year; and over the whole period. */
  totalReturnPct: number | null;
  periodReturnPct: number | null;
  /** Of the total return, for a scenario that is simulated. */
  halfWidth?: number;
}

export interface HorizonResult extends Warned {
  horizon: string;
  reinvestPct: number;
  scenarios: {
    name: string;
    psa?: number;
    cpr?: number;
    shiftBp?: number;
    twistBp?: number;
    instruments: HorizonLine[];
  }[];
}

const USUAL_SHIFTS = [-100, -50, 0, 50, 100];
const twistShape = (years: number): number => Math.min(1, Math.max(0, (years - 2) / 8)) - 0.5;

interface Period {
  months: number;
  horizon: string;
  /** What cash by month has grown to at the horizon. */
  grown(paid: Float64Array, times: Float64Array): number;
}

function returnsOf(
  start: number,
  end: number,
  months: number,
): Pick<HorizonLine, 'totalReturnPct' | 'periodReturnPct'> {
  return {
    totalReturnPct: finite(200 * ((end / start) ** (6 / months) - 1)),
    periodReturnPct: finite(100 * (end / start - 1)),
  };
}

/** As the Standard Formulas do: the rest is sold at the yield at which it was bought. */
function atSpeed(
  request: HorizonRequest,
  { months, horizon, grown }: Period,
): Pick<HorizonResult, 'scenarios' | 'warnings'> {
  const { structure, runs, warnings } = runStatic(request);
  const quotes = quotesOf(structure, { ...request, oas: undefined });
  if (request.oas || quotes.every(({ price }) => price === undefined))
    throw new InputError(
      'At a given speed, a return needs a price. Give one, such as --price A=101-16, or leave out the speed to use the model.',
    );
  const [{ day }, ledger] = [splitDate(horizon), ledgerOf(request.deal)];
  const scenarios = runs.map((run, s) => {
    const instruments = quotes.flatMap(({ price }, i): HorizonLine[] => {
      if (price === undefined) return [];
      const [bond, { balance, interest }] = [run.bond(i), run.flows[i]];
      const rate = 2 * Math.log1p((quoteFromPrice(bond, 'yieldPct', price) ?? Number.NaN) / 200);
      const sold = presentValue(
        bond.cash.subarray(months),
        bond.times.subarray(months).map((time) => time - months / 12),
        rate,
      );
      const own = ledger.bond(bond.name);
      const accrued = (interest[months] * (day - 1 - (own ? lateDays(request.deal, own) : 0))) / 30;
      const horizonPrice = finite((100 * (sold - accrued)) / balance[months - 1]);
      return [
        {
          name: bond.name,
          price,
          horizonPrice,
          ...returnsOf(fullValue(bond, price), sold + grown(bond.cash.subarray(0, months), bond.times), months),
        },
      ];
    });
    return { name: run.label, psa: request.psa?.[s], cpr: request.cpr?.[s], instruments };
  });
  return { scenarios, warnings };
}

/** The curve moves at once and then stays. The rest is sold at the OAS at which it was bought. */
async function byModel(
  request: HorizonRequest,
  { months, horizon, grown }: Period,
  context: Context<never>,
): Promise<Pick<HorizonResult, 'scenarios' | 'warnings'>> {
  const { deal, twists = [], shifts = twists.length ? [] : USUAL_SHIFTS } = request;
  const runs = runsOf(deal, context, false);
  const { structure, market } = runs;
  const [quotes, settings] = [quotesOf(structure, request), sharedPaths(request)];
  const quoted = range(quotes.length).filter((i) => (quotes[i].price ?? quotes[i].oas) !== undefined);
  const { sampled } = await runs.prices(quoted.length ? quoted : range(quotes.length), settings);
  const bought = sampled.map((each) => {
    const solved = solveQuote(each, quotes[each.instrument]);
    if (typeof solved === 'string') throw new InputError(solved);
    return { ...each, ...solved };
  });
  const moves = [
    ...shifts.map((shiftBp) => ({ name: shiftInWords(shiftBp), shiftBp, move: () => shiftBp / 1e4 })),
    ...twists.map((twistBp) => ({
      name: `${twistBp < 0 ? 'Flatter' : 'Steeper'} by ${Math.abs(twistBp)} bp`,
      twistBp,
      move: (years: number) => (twistBp / 1e4) * twistShape(years),
    })),
  ];
  const scenarios: HorizonResult['scenarios'] = [];
  for (const { move, ...scenario } of moves) {
    context.progress(scenarios.length / moves.length, scenario.name);
    const { curve } = shiftedMarket(market, move);
    const later = afterMonths(deal, horizon, {
      ...market,
      curve,
      speeds: [1],
      indexLevels: request.index === undefined ? undefined : [request.index / 100],
    });
    const then = { ...marketOf(later.deal), curve, base: curve };
    const sold = await valuesAt(
      resolveStructure(later.deal),
      then,
      new Map(bought.map(({ terms, oas }) => [terms.name, oas])),
      settings,
      context,
    );
    const instruments = bought.map(({ terms, value, instrument }): HorizonLine => {
      const { sampled: left, values = [] } = sold.get(terms.name) ?? {};
      const returns = value.map((start, r) =>
        returnsOf(start, values[r] + grown(later.paid[instrument], structure.times), months),
      );
      return {
        name: terms.name,
        price: cleanPrice(terms, estimateOf(value).mean),
        horizonPrice: finite(left && cleanPrice(left.terms, estimateOf(values).mean)),
        ...returns[returns.length - 1],
        halfWidth: estimateOf(returns.map(({ totalReturnPct }) => totalReturnPct ?? 0)).halfWidth,
      };
    });
    scenarios.push({ ...scenario, instruments });
  }
  return {
    scenarios,
    warnings: [
      ...runs.warnings,
      ...(quoted.length ? [] : ["No class has a price or an OAS, so each is bought at the model's price at zero OAS."]),
    ],
  };
}

export const horizon: Job<HorizonRequest, HorizonResult> = {
  title: 'Horizon returns',
  summary: 'total returns over a horizon, at given speeds or under shifts and twists',
  argument: 'deal',
  simulates: true,
  takesCurve: true,
  flags: [
    { usage: '--months <n>', kind: 'number', help: 'the horizon (default 12)' },
    { usage: '--reinvest <pct>', kind: 'number', help: "bond-equivalent (default: the curve's rate to the horizon)" },
    { usage: '--psa <speeds>', kind: 'numbers', help: 'sell at the same yield, at each of these speeds' },
    { usage: '--cpr <pcts>', kind: 'numbers', help: 'the same, as CPRs' },
    {
      usage: '--shifts <bps>',
      kind: 'numbers',
      help: `use the model, and sell at the same OAS (default ${USUAL_SHIFTS.join(',')})`,
    },
    { usage: '--twists <bps>', kind: 'numbers', help: 'the same, with the curve steeper from two years to ten' },
    PRICE_FLAG,
    OAS_FLAG,
    INDEX_FLAG,
    ...SHARED_PATHS_FLAGS,
  ],
  examples: ['horizon deal.json --price A=101 --months 12 --reinvest 4 --shifts -100,0,100 --twists -50,50'],
  schema: record({
    deal: dealField,
    months: between(1, LIMITS.months, true).optional(),
    reinvest: ratePctSchema.optional(),
    ...speedsShape,
    twists: shiftsSchema,
    index: ratePctSchema.optional(),
    prices: pricesSchema.optional(),
    oas: ratesSchema,
    ...sharedPathsShape,
  }),

  async run(request, context) {
    const { deal, months = 12, psa, cpr } = request;
    if (months >= monthsOf(deal.collateral))
      throw new InputError(`months: the collateral matures in ${monthsOf(deal.collateral)}. Choose a shorter horizon.`);
    if ((psa || cpr) && (request.shifts || request.twists))
      throw new InputError('Give speeds, or shifts and twists for the model, not both.');
    const curve = curveOf(deal);
    const reinvestPct = request.reinvest ?? (curve && 200 * Math.expm1(zeroRate(curve, months / 12) / 2));
    if (reinvestPct === undefined)
      throw new InputError(
        'reinvest: is missing, and the deal has no curve to take it from. Give a rate, such as --reinvest 4.',
      );
    const grown: Period['grown'] = (paid, times) =>
      sum(paid.map((amount, k) => amount * (1 + reinvestPct / 200) ** (2 * (months / 12 - times[k]))));
    const period = { months, horizon: addMonths(deal.settlement, months), grown };
    return {
      horizon: period.horizon,
      reinvestPct,
      ...(psa || cpr ? atSpeed(request, period) : await byModel(request, period, context)),
    };
  },

  sections({ scenarios, horizon: date, reinvestPct }) {
    const places = range(scenarios[0].instruments.length);
    const who: ColumnOf<number>[] = [
      ['Class', undefined, (i) => scenarios[0].instruments[i].name],
      ['Price', 4, (i) => scenarios[0].instruments[i].price],
    ];
    const returns = scenarios.flatMap(({ name, instruments }): ColumnOf<number>[] => [
      [name, 2, (i) => instruments[i].totalReturnPct],
      [ERROR, 2, (i) => instruments[i].halfWidth],
    ]);
    const sale =
      (scenarios[0].psa ?? scenarios[0].cpr) === undefined
        ? 'The curve moves at once and then keeps its shape. What is left is sold at the same OAS'
        : 'What is left is sold at the same yield';
    return [
      filledTable(
        `Total return to ${date} (% a year)`,
        places,
        [...who, ...returns],
        `Bond-equivalent, with cash reinvested at ${money(reinvestPct, 2)}%. ${sale}.`,
      ),
      table('Price at the horizon', places, [
        ...who,
        ...scenarios.map(({ name, instruments }): ColumnOf<number> => [name, 4, (i) => instruments[i].horizonPrice]),
      ]),
    ];
  },
};
