import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { zeroRate } from '../../../engine/market/curve.ts';
import { addMonths, yearsBetween } from '../../../engine/market/dates.ts';
import { estimateOf, valueAtSpread } from '../../../engine/mortgage/analytics/expected.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { parallel, type Scenario, twist } from '../../../engine/mortgage/analytics/scenarios.ts';
import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { ratePctSchema } from '../../deal/schema.ts';
import { between, record } from '../../issues.ts';
import { finite } from '../../report/format.ts';
import { BOOK_FLAGS, type BookRequest, bookShape, ON_A_BOOK } from '../book/book-request.ts';
import { marketInputs } from '../book/book-sections.ts';
import { namedOf, ofBook } from '../book/of-book.ts';
import { NO_MARKET, openBook } from '../book/open-book.ts';
import type { SecurityRun, Valuing } from '../book/runs/run.ts';
import { runSecurities } from '../book/runs/securities.ts';
import { isDerivative, totalOf, type Valued, valueBook, valuedIn, valuingOf } from '../book/valuation.ts';
import type { Context, Job } from '../job.ts';
import { returnsOf, USUAL_SHIFTS } from '../returns/horizon-returns.ts';
import { stopwatch } from '../simulation.ts';
import { shiftInWords } from '../tables/static.ts';
import { asHeld, passTime, roughly } from './passing.ts';
import { type Earned, type ReturnsResult, returnsSections } from './returns-sections.ts';
import { movesShape } from './shock.ts';
import type { ShockMoves } from './shock-scenarios.ts';

export interface ReturnsRequest extends BookRequest, ShockMoves {
  months?: number;
  /** Bond-equivalent, in percent. The default is the curve's rate to the horizon. */
  reinvest?: number;
}

/** A position, with what it is worth at the start on each replicate. A future's worth is its price, though it costs nothing. */
interface Held extends Valued {
  share: number;
  start: number[];
}

interface Period {
  horizon: string;
  years: number;
  reinvestPct: number;
}

const atOas = (run: SecurityRun, oas: number[], share: number): number[] =>
  oas.map((spread, r) => share * valueAtSpread(run.expected, r, spread));

async function heldFrom(valued: Valued[], valuing: Valuing, context: Context<never>): Promise<Held[]> {
  const tbas = valued.map(({ security }) => (security?.kind === 'tba' ? asHeld(security, valuing.asOf) : undefined));
  const { runs } = await runSecurities(tbas, valuing, context);
  return valued.map((each, i) => {
    const { run, oas, face, value } = each.priced;
    const share = face / run.terms.face;
    const start =
      tbas[i] || each.security?.kind === 'future' ? atOas(tbas[i] ? (runs[i] as SecurityRun) : run, oas, share) : value;
    return { ...each, security: tbas[i] ?? each.security, share, start };
  });
}

function earnedOf(cost: number[] | undefined, profit: number[], years: number): Earned {
  const returns = cost?.map((start, r) => returnsOf(start, start + profit[r], years));
  const { mean, halfWidth } = estimateOf(profit);
  return {
    profit: mean,
    profitHalfWidth: halfWidth,
    ...(returns?.at(-1) ?? { totalReturnPct: null, periodReturnPct: null }),
    halfWidth: finite(
      returns && estimateOf(returns.map(({ totalReturnPct }) => totalReturnPct ?? Number.NaN)).halfWidth,
    ),
  };
}

async function earnedIn(
  moved: Scenario,
  held: Held[],
  valuing: Valuing,
  { horizon, years, reinvestPct }: Period,
  context: Context<never>,
): Promise<Pick<ReturnsResult['scenarios'][number], 'instruments' | 'totals'>> {
  const { passed, market } = await passTime(
    held.map(({ security }) => security),
    { ...valuing, to: horizon, moved, signal: context.signal },
  );
  const { runs } = await runSecurities(
    passed.map(({ security }) => security),
    roughly({ ...valuing, asOf: horizon, market, moved }),
    context,
  );
  const lines = held.map((each, i) => {
    const [{ paid, left }, run, { face, oas, price }] = [passed[i], runs[i], each.priced];
    // A class that is retired is no longer one of its deal's.
    if (typeof run === 'string' && run && !/is retired|is not a class/.test(run))
      throw new InputError(`Row ${each.row}, in ${moved.name}: ${run}`);
    const sold = typeof run === 'string' ? oas.map(() => 0) : atOas(run, oas, each.share * left);
    const grown = face * sum(paid.map(([when, amount]) => amount * (1 + reinvestPct / 200) ** (2 * (years - when))));
    const horizonPrice =
      typeof run === 'string' || price === undefined
        ? null
        : finite(cleanPrice(run.terms, atOas(run, oas, 1).at(-1) as number));
    return { each, horizonPrice, profit: sold.map((value, r) => value + grown - each.start[r]) };
  });
  const cost = totalOf(held, valuing, (each) => (each.security?.kind === 'future' ? [] : each.start));
  const gross = sum(held.map((each) => (isDerivative(each) ? 0 : Math.abs(each.start.at(-1) as number))));
  const base = (cost.at(-1) as number) > 0.05 * gross && gross ? cost : undefined;
  return {
    instruments: lines.map(({ each, horizonPrice, profit }) => ({
      ...namedOf(each),
      kind: each.terms?.settlement ? 'tba' : each.security?.kind,
      price: each.priced.price ?? null,
      horizonPrice,
      ...earnedOf(isDerivative(each) ? undefined : each.start, profit, years),
      contributionPct: finite(base && (100 * (profit.at(-1) as number)) / (base.at(-1) as number)),
    })),
    totals: {
      value: cost.at(-1) as number,
      ...earnedOf(
        base,
        totalOf(lines, valuing, ({ profit }) => profit),
        years,
      ),
    },
  };
}

export const returns: Job<ReturnsRequest, ReturnsResult> = {
  title: 'Returns',
  summary: "a book's total return over a horizon, under shifts and twists, with each position's share",
  ...ON_A_BOOK,
  flags: [
    { usage: '--months <n>', kind: 'number', help: 'the horizon (default 12)' },
    { usage: '--reinvest <pct>', kind: 'number', help: "bond-equivalent (default: the curve's rate to the horizon)" },
    { usage: '--shifts <bps>', kind: 'numbers', help: `parallel shifts (default ${USUAL_SHIFTS.join(',')})` },
    { usage: '--twists <bps>', kind: 'numbers', help: 'steepenings from two years to ten' },
    ...BOOK_FLAGS,
  ],
  examples: ['returns holdings.csv --market today.market.json --months 12 --shifts -100,0,100'],
  schema: record({
    ...bookShape,
    ...movesShape,
    months: between(1, LIMITS.months, true).optional(),
    reinvest: ratePctSchema.optional(),
  }),

  async run(request, context) {
    const elapsed = stopwatch();
    const { months = 12, twists = [], shifts = twists.length ? [] : USUAL_SHIFTS } = request;
    const book = await openBook(request, context);
    const valuing = valuingOf(request, book, { scenarios: [], lives: [] });
    const [horizon, curve] = [addMonths(valuing.asOf, months), curveOf(valuing.market)];
    if (!curve) throw new InputError(NO_MARKET);
    const years = yearsBetween(valuing.asOf, horizon);
    const period = { horizon, years, reinvestPct: request.reinvest ?? 200 * Math.expm1(zeroRate(curve, years) / 2) };
    const moves = [
      ...shifts.map((shiftBp) => ({ name: shiftInWords(shiftBp), shiftBp, moved: parallel(shiftBp) })),
      ...twists.map((twistBp) => ({ name: twist(twistBp).name, twistBp, moved: twist(twistBp) })),
    ];
    const step = (done: number, label: string): Context<never> => ({
      ...context,
      progress: (share) => context.progress((done + share) / (moves.length + 1), label),
    });
    const valuation = await valueBook(book, valuing, step(0, 'Today'));
    const held = await heldFrom(valuedIn(valuation), valuing, step(0, 'Today'));
    const scenarios: ReturnsResult['scenarios'] = [];
    for (const { moved, ...move } of moves)
      scenarios.push({
        ...move,
        ...(await earnedIn(moved, held, valuing, period, step(scenarios.length + 1, move.name))),
      });
    const about = ofBook(valuation, elapsed());
    const expiring = held.some(({ security }) => security?.kind === 'future' && security.contract.delivery <= horizon);
    if (expiring)
      about.warnings.push(
        'A future that is delivered before the horizon is not replaced, so it earns nothing after that.',
      );
    return {
      horizon,
      reinvestPct: period.reinvestPct,
      complete: held.length === book.holdings.length,
      scenarios,
      ...about,
    };
  },

  sections: (result, _, focus) => returnsSections(result, focus),
  inputs: marketInputs,
  incomplete: ({ failed }) => failed,
};
