// Total returns over a period, at given speeds or by the model.

import { InputError } from '../../../engine/errors.ts';
import { splitDate } from '../../../engine/market/dates.ts';
import { shiftedMarket } from '../../../engine/mortgage/analytics/bumps.ts';
import { estimateOf, valueAtSpread } from '../../../engine/mortgage/analytics/expected.ts';
import { solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import { marketOf } from '../../../engine/mortgage/analytics/market.ts';
import { quoteFromPrice } from '../../../engine/mortgage/analytics/quotes.ts';
import { shiftOf, twist } from '../../../engine/mortgage/analytics/scenarios.ts';
import { cleanPrice, fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import { presentValue } from '../../../engine/mortgage/analytics/yield.ts';
import { lateDays } from '../../../engine/mortgage/structure/coupons.ts';
import { ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import type { Deal } from '../../deal/schema.ts';
import { finite } from '../../report/format.ts';
import { byTheModel } from '../deal/advanced.ts';
import type { Context, Warned } from '../job.ts';
import { type ByName, quotesOf } from '../quotes.ts';
import { runStatic, type StaticRequest, shiftInWords } from '../tables/static.ts';
import { runsOf } from '../valuation/runs.ts';
import { afterMonths, sampledByName, sharedPaths } from './passing.ts';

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

export const USUAL_SHIFTS = [-100, -50, 0, 50, 100];

export interface Period {
  months: number;
  /** 30/360, which a month's end can make a day or two longer than the months. */
  years: number;
  horizon: string;
  /** What cash by month has grown to at the horizon. */
  grown(paid: Float64Array, times: Float64Array): number;
}

export function returnsOf(
  start: number,
  end: number,
  years: number,
): Pick<HorizonLine, 'totalReturnPct' | 'periodReturnPct'> {
  return {
    totalReturnPct: finite(200 * ((end / start) ** (0.5 / years) - 1)),
    periodReturnPct: finite(100 * (end / start - 1)),
  };
}

/** As the Standard Formulas do: the rest is sold at the yield at which it was bought. */
export function atSpeed(
  request: HorizonRequest,
  { months, years, horizon, grown }: Period,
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
        bond.times.subarray(months).map((time) => time - years),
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
          ...returnsOf(fullValue(bond, price), sold + grown(bond.cash.subarray(0, months), bond.times), years),
        },
      ];
    });
    return { name: run.label, psa: request.psa?.[s], cpr: request.cpr?.[s], instruments };
  });
  return { scenarios, warnings };
}

/** The curve moves at once and then stays. The rest is sold at the OAS at which it was bought. */
export async function byModel(
  request: HorizonRequest,
  { years, horizon, grown }: Period,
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
    ...twists.map((twistBp) => ({ name: twist(twistBp).name, twistBp, move: shiftOf(twist(twistBp)) })),
  ];
  const scenarios: HorizonResult['scenarios'] = [];
  for (const { move, ...scenario } of moves) {
    context.progress(scenarios.length / moves.length, scenario.name);
    const { curve } = shiftedMarket(market, move);
    const indexLevels = request.index === undefined ? undefined : [request.index / 100];
    const later = afterMonths(deal, horizon, { ...byTheModel({ ...market, curve }), indexLevels });
    const names = bought.map(({ terms }) => terms.name);
    const sold =
      later.deal &&
      (await sampledByName(later.deal, { ...marketOf(later.deal), curve, base: curve }, names, settings, context));
    const instruments = bought.map(({ terms, value, oas, instrument }): HorizonLine => {
      const left = sold?.get(terms.name);
      const values = oas.map((spread, r) => (left ? valueAtSpread(left.expected, r, spread) : 0));
      const returns = value.map((start, r) =>
        returnsOf(start, values[r] + grown(later.paid[instrument], structure.times), years),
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
