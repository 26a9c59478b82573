import { attempt, InputError } from '../../../engine/errors.ts';
import { curveOf, marketOf } from '../../../engine/mortgage/analytics/market.ts';
import { parallel } from '../../../engine/mortgage/analytics/scenarios.ts';
import type { DealTerms } from '../../../engine/mortgage/deal.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { oneOf, record } from '../../issues.ts';
import { AS_OF_FLAG, type BookRequest, bookShape, HOLDINGS_FLAGS, ON_A_BOOK } from '../book/book-request.ts';
import { marketInputs } from '../book/book-sections.ts';
import type { Holding } from '../book/holding.ts';
import { withFace } from '../book/holding.ts';
import { namedOf, ofHoldings } from '../book/of-book.ts';
import { NO_MARKET, openBook } from '../book/open-book.ts';
import type { Job } from '../job.ts';
import { SPEEDS, shiftInWords } from '../tables/static.ts';
import { type CashResult, cashSections, type Paid } from './cash-sections.ts';
import { monthAfter, type Projected, type Projecting, projectSecurities } from './projected-cash.ts';
import { movesShape } from './shock.ts';
import { USUAL_MOVES } from './shock-scenarios.ts';

export interface CashRequest extends BookRequest {
  shifts?: number[];
  /** In place of the model. */
  psa?: number;
  cpr?: number;
  /** `total` leaves out each position's own months. */
  by?: 'position' | 'total';
}

/** A class's deal may have no model to project it by. */
function projectable(holding: Holding, hasSpeed: boolean): Holding {
  const { security } = holding;
  const market = security?.kind === 'class' && !hasSpeed && attempt(() => marketOf(security.deal));
  return typeof market === 'string'
    ? { ...holding, security: undefined, fault: market.replaceAll('\n', ' ') }
    : withFace(holding);
}

function speedOf({ psa, cpr }: CashRequest): [Projecting['speed'], string] {
  if (psa !== undefined && cpr !== undefined) throw new InputError('Give a speed as psa or as cpr, not both.');
  if (psa !== undefined) return [{ prepayment: { type: 'psa', speed: psa }, speeds: [1] }, `${psa} PSA`];
  return cpr === undefined
    ? [undefined, 'model speeds']
    : [{ prepayment: { type: 'cpr', cprPct: cpr }, speeds: [1] }, `${cpr} CPR`];
}

/** The first month is the one after the book's date's, and takes anything that is paid sooner. */
function addTo(paid: Paid, cash: Projected, face: number): Paid {
  for (let k = 0; k < cash.principal.length; k++) {
    const month = Math.max(0, cash.monthOf(k) - 1);
    while (paid.principal.length <= month) for (const list of [paid.principal, paid.interest]) list.push(0);
    paid.principal[month] += face * cash.principal[k];
    paid.interest[month] += face * cash.interest[k];
  }
  return paid;
}

const nothing = (): Paid => ({ principal: [], interest: [] });

export const cash: Job<CashRequest, CashResult> = {
  title: 'Cash',
  summary: "a book's principal and interest by month and year, under each shift",
  ...ON_A_BOOK,
  simulates: false,
  flags: [
    { usage: '--shifts <bps>', kind: 'numbers', help: `parallel shifts (default ${USUAL_MOVES.shifts.join(',')})` },
    { usage: '--psa <speed>', kind: 'number', help: 'one speed, in place of the model' },
    { usage: '--cpr <pct>', kind: 'number', help: 'the same, as a CPR' },
    { usage: '--by <what>', kind: 'text', help: 'position (the default), or total' },
    AS_OF_FLAG,
    ...HOLDINGS_FLAGS,
  ],
  examples: ['cash holdings.csv --market today.market.json --xlsx cash.xlsx'],
  schema: record({
    ...bookShape,
    shifts: movesShape.shifts,
    psa: SPEEDS.psa.optional(),
    cpr: SPEEDS.cpr.optional(),
    by: oneOf(['position', 'total']).optional(),
  }),

  async run(request, context) {
    const book = await openBook(request, context);
    const [{ asOf, market }, [speed, scenario]] = [book.setting, speedOf(request)];
    const holdings = book.holdings.map((holding) => projectable(holding, !!speed));
    const kinds = new Set(holdings.map(({ security }) => security?.kind));
    if ((kinds.has('swap') || (!speed && (kinds.has('pool') || kinds.has('tba')))) && !curveOf(market))
      throw new InputError(NO_MARKET);
    if (!speed && (kinds.has('pool') || kinds.has('tba'))) marketOf(market as DealTerms);
    const shifts = [...new Set([...(request.shifts ?? (speed ? [] : USUAL_MOVES.shifts)), 0])].sort((a, b) => a - b);
    const [totals, own, base] = [shifts.map(nothing), holdings.map(nothing), shifts.indexOf(0)];
    const projecting = { asOf, market, scenarios: shifts.map(parallel), speed, signal: context.signal };
    await projectSecurities(
      holdings.map(({ security }) => security),
      projecting,
      (place, s, paid) => {
        addTo(totals[s], paid, holdings[place].face as number);
        if (s === base && request.by !== 'total') addTo(own[place], paid, holdings[place].face as number);
      },
    );
    const dates = range(totals[base].principal.length).map((k) => monthAfter(asOf, k + 1));
    const padded = ({ principal, interest }: Paid): Paid => ({
      principal: dates.map((_, k) => principal[k] ?? 0),
      interest: dates.map((_, k) => interest[k] ?? 0),
    });
    return {
      scenario,
      dates,
      instruments:
        request.by === 'total'
          ? []
          : holdings.flatMap((each, place) =>
              each.security ? { ...namedOf(each), face: each.face as number, ...padded(own[place]) } : [],
            ),
      totals: { complete: holdings.every(({ security }) => security), ...totals[base] },
      scenarios: shifts.map((shiftBp, s) => ({ name: shiftInWords(shiftBp), shiftBp, ...padded(totals[s]) })),
      ...ofHoldings(book, holdings),
    };
  },

  sections: (result, _, focus) => cashSections(result, focus),
  inputs: marketInputs,
  incomplete: ({ failed }) => failed,
};
