// The change in value of a book of any kinds of position, all in the two markets given.

import { attempt } from '../../../engine/errors.ts';
import { addDays } from '../../../engine/market/dates.ts';
import type { Quotable } from '../../../engine/mortgage/analytics/figures.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import type { Security } from '../../book/security.ts';
import { dateOfMarket, type MarketFile, withMarket } from '../../deal/market-file.ts';
import type { FileRef } from '../../import/file.ts';
import { hashOf } from '../../report/hash.ts';
import { dealStem } from '../book/book-deals.ts';
import type { BookRequest, BookSource } from '../book/book-request.ts';
import { type OpenBook, openBook } from '../book/open-book.ts';
import type { SecurityRun, Valuing } from '../book/runs/run.ts';
import { runSecurities } from '../book/runs/securities.ts';
import { isDerivative, valueBook, valuingOf } from '../book/valuation.ts';
import type { Context } from '../job.ts';
import { type Passed, type Passing, passTime, roughly } from '../portfolio/passing.ts';
import { activityBetween, identityOf, keyOfHolding, unreadWarnings } from './activity.ts';
import { attributed, type Move, type Revalued } from './attribution.ts';
import { type MarketCause, stagesOf } from './causes.ts';
import { type MarksRequest, marksOf } from './change-marks.ts';
import { type ChangeLine, type ChangeResult, weighted } from './change-result.ts';

export interface HoldingsChange extends BookSource, MarksRequest, Pick<BookRequest, 'paths' | 'seed'> {
  /** The holdings on the later date. */
  toBook?: FileRef;
}

const MOST_FAULTS = 10;

const inMarket = <Request>(request: Request, market: MarketFile): Request & BookRequest => ({
  ...request,
  market,
  asOf: dateOfMarket(market),
});

/** Each holding's price, whichever way it is quoted. */
async function pricesIn(
  book: OpenBook,
  request: BookRequest,
  context: Context<never>,
): Promise<(number | undefined)[]> {
  const holdings = book.holdings.map((each) =>
    each.quote && each.quote.kind !== 'price' ? each : { ...each, security: undefined },
  );
  const { positions } = await valueBook(
    { ...book, holdings },
    valuingOf(request, book, { scenarios: [], lives: [] }),
    context,
  );
  return book.holdings.map((each, i) =>
    isDerivative(each) ? undefined : each.quote?.kind === 'price' ? each.quote.quote : positions[i].priced?.price,
  );
}

/** A TBA stays as it is until its settlement, and is a pool from then. */
async function passedWithTbas(securities: (Security | undefined)[], passing: Passing): ReturnType<typeof passTime> {
  const found = await passTime(
    securities.map((each) => (each?.kind === 'tba' ? undefined : each)),
    passing,
  );
  for (const [place, security] of securities.entries()) {
    if (security?.kind !== 'tba') continue;
    const { pool } = security;
    found.passed[place] =
      pool.settlement >= passing.to
        ? { security, left: 1, paid: [], principal: 0 }
        : (await passTime([{ kind: 'pool', pool }], { ...passing, asOf: pool.settlement })).passed[0];
  }
  return found;
}

function scaled({ terms, expected }: SecurityRun, left: number): Quotable {
  return {
    terms: { ...terms, face: left * terms.face, accrued: left * terms.accrued },
    expected: {
      ...expected,
      cash: expected.cash.map((amounts) => amounts.map((amount) => left * amount)),
      noise: expected.noise.map((amount) => left * amount),
    },
  };
}

/** For each security, its run after each cause. Two stages with the same market are run once. */
async function stageRuns(
  passed: Passed[],
  stages: [string, MarketFile][],
  valuing: Valuing,
  context: Context<never>,
): Promise<Revalued['after'][]> {
  const [after, known] = [passed.map((): Revalued['after'] => ({})), new Map<string, (SecurityRun | string)[]>()];
  for (const [done, [cause, market]] of stages.entries()) {
    const key = hashOf({ ...market, curve: market.curve && { ...market.curve, date: undefined } });
    const deals = new Map(
      passed.flatMap(({ security }) =>
        security?.kind === 'class' ? [[security.deal, withMarket(security.deal, market)] as const] : [],
      ),
    );
    const securities = passed.map(({ security }) =>
      security?.kind === 'class' ? ({ ...security, deal: deals.get(security.deal) } as Security) : security,
    );
    const progress = (share: number): void => context.progress((1 + done + share) / (1 + stages.length), 'Revaluing');
    if (!known.has(key))
      known.set(key, (await runSecurities(securities, { ...valuing, market }, { ...context, progress })).runs);
    for (const [place, run] of (known.get(key) ?? []).entries())
      if (typeof run !== 'string') after[place][cause as MarketCause] = scaled(run, passed[place].left);
  }
  return after;
}

export async function holdingsChange(
  request: HoldingsChange,
  move: Move,
  context: Context<never>,
): Promise<Pick<ChangeResult, 'instruments' | 'totals' | 'activity' | 'warnings'>> {
  const [first, last] = [
    inMarket(request, move.from),
    inMarket(request, { ...move.from, date: undefined, ...move.to }),
  ];
  const book = await openBook(first, context);
  const later = request.toBook && (await openBook({ ...last, file: request.toBook, positions: undefined }, context));
  const isLate = move.marks === 'to' && !later;
  const own = await (isLate ? pricesIn(await openBook(last, context), last, context) : pricesIn(book, first, context));
  const keyed = book.holdings.map((each, i) => ({
    key: keyOfHolding(each),
    aliases: [each.name, dealStem(each.deal)].filter(Boolean),
    price: own[i],
  }));
  const { marks, warnings } = marksOf(keyed, request, { ...move, marks: isLate ? 'to' : 'from' }, 'own');
  const laterPrices = later ? await pricesIn(later, last, context) : [];
  const pricedLater = new Map(later?.holdings.map((each, i) => [identityOf(each), laterPrices[i]]));

  const valuing = roughly(valuingOf(first, book, { scenarios: [], lives: [] }));
  const [securities, to] = [book.holdings.map(({ security }) => security), addDays(valuing.asOf, move.days)];
  const start = await runSecurities(securities, valuing, {
    ...context,
    progress: (share) => context.progress(share / 6, 'Valuing'),
  });
  const live = securities.map((each, i) => (typeof start.runs[i] === 'string' ? undefined : each));
  const { passed, market } = await passedWithTbas(live, { ...valuing, to, signal: context.signal });
  const after = await stageRuns(
    passed,
    Object.entries(stagesOf(valuing.market, market, move.to)),
    { ...valuing, asOf: to },
    context,
  );

  const [lines, shares, faults]: [ChangeLine[], Parameters<typeof weighted>[0], string[]] = [[], [], []];
  for (const [i, holding] of book.holdings.entries()) {
    const run = holding.fault ?? start.runs[i];
    const given = isDerivative(holding) ? {} : { ...marks[i], to: pricedLater.get(identityOf(holding)) ?? marks[i].to };
    const cash = typeof run === 'string' ? 0 : run.terms.face * sum(passed[i].paid.map(([, amount]) => amount));
    const line =
      typeof run === 'string' ? run : attempt(() => attributed({ start: run, after: after[i], cash }, given));
    if (typeof line === 'string' || typeof run === 'string') {
      faults.push(`Row ${holding.row} is left out: ${line}`);
      continue;
    }
    const face = holding.face ?? (holding.originalFace as number) * (run.factor ?? 1);
    shares.push([line.parts, face / line.face]);
    const prices = holding.security?.kind === 'swap' ? { fromPrice: undefined, toPrice: null } : {};
    lines.push({
      ...line,
      ...prices,
      name: holding.name,
      cusip: holding.cusip,
      deal: holding.deal,
      key: keyed[i].key,
      face,
      ...weighted(shares.slice(-1)),
    });
  }
  const isLeftOut = faults.length > MOST_FAULTS;
  return {
    instruments: lines,
    totals: { ...weighted(shares), complete: !faults.length, failed: book.strict && faults.length > 0 },
    activity: later && activityBetween(book, later, passed, [own, laterPrices]),
    warnings: [
      ...new Set([...book.warnings, ...(later?.warnings ?? []), ...warnings, ...start.warnings]),
      ...(later ? unreadWarnings(later) : []),
      ...(isLate && move.days
        ? [
            "The book's faces and terms are taken as those of the earlier date. Give the earlier holdings, with --to-book for the later, for the actual ones.",
          ]
        : []),
      ...faults.slice(0, MOST_FAULTS),
      ...(isLeftOut
        ? [`${faults.length - MOST_FAULTS} more rows are left out. The book's own report lists them.`]
        : []),
    ],
  };
}
