// A book with each position at its quote. Figures stay by replicate, so that totals can allow for the shared paths.

import { attempt, InputError } from '../../../engine/errors.ts';
import { estimateOf, valueAtSpread } from '../../../engine/mortgage/analytics/expected.ts';
import { type Quote, solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import { benchmarkPct } from '../../../engine/mortgage/analytics/quotes.ts';
import { BASE, type Scenario } from '../../../engine/mortgage/analytics/scenarios.ts';
import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import { SPREAD_RANGE } from '../../../engine/mortgage/analytics/yield.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import { BASE_METHOD, parseMethod } from '../../../engine/sampling/method.ts';
import { DEFAULTS, pointsFor } from '../../../engine/sampling/settings.ts';
import type { Context } from '../job.ts';
import { settingsOf } from '../simulation.ts';
import { stopsOnSpreads } from '../valuation/runs.ts';
import { type BookRequest, MAX_PATHS } from './book-request.ts';
import type { Holding } from './holding.ts';
import type { OpenBook } from './open-book.ts';
import type { Ran, SecurityRun, Valuing } from './runs/run.ts';
import { runSecurities } from './runs/securities.ts';

/** Lists are by replicate, with the figure of their mean last. Amounts are in currency, for the position. */
export interface Priced {
  run: SecurityRun;
  /** Current. */
  face: number;
  /** Clean. A swap has none. */
  price?: number;
  oas: number[];
  value: number[];
  /** The gain if its spread narrows by a basis point. */
  spreadDv01: number;
  yieldPct?: number;
  iSpreadBp?: number;
  change(scenario: Scenario): number[];
}

export interface Position extends Holding {
  /** It is missing if the position has a fault. */
  priced?: Priced;
}

export interface Valuation extends Omit<Required<Ran>, 'runs'> {
  book: OpenBook;
  valuing: Valuing;
  positions: Position[];
}

export type Wants = Pick<Valuing, 'scenarios' | 'lives' | 'valuesOnly'>;

export const isDerivative = ({ security }: Holding): boolean =>
  security?.kind === 'swap' || security?.kind === 'future';

/** Deals' saved settings are set aside, since totals need the same replicates and seed in every run. */
export function valuingOf(request: BookRequest, book: OpenBook, wants: Wants): Valuing {
  const settings = settingsOf(request, MAX_PATHS);
  const { replicates = DEFAULTS.replicates } = settings;
  pointsFor(settings.paths ?? 2 * replicates, replicates, parseMethod(settings.method ?? BASE_METHOD));
  return { ...book.setting, settings, orSpread: stopsOnSpreads(request), dated: !!book.asOf, ...wants };
}

function quoteFor(holding: Holding, { statics }: SecurityRun): Quote {
  const { kind, quote = 0 } = holding.quote ?? {};
  if (!kind || isDerivative(holding)) return {};
  if (kind === 'price') return { price: quote };
  if (kind !== 'oasBp') return { price: statics?.priceAt(kind, quote) };
  if (quote < 1e4 * SPREAD_RANGE[0] || quote > 1e4 * SPREAD_RANGE[1])
    throw new InputError(`An OAS of ${quote} bp is out of range. It can be from −5,000 to 10,000 bp.`);
  return { oas: quote / 1e4 };
}

function pricedOf(holding: Holding, run: SecurityRun): Priced {
  const { terms, expected, statics } = run;
  const quote = quoteFor(holding, run);
  if (
    holding.security?.kind !== 'class' &&
    quote.price !== undefined &&
    !(quote.price > 0 && quote.price < Number.POSITIVE_INFINITY)
  )
    throw new InputError('The quote gives no price above zero. Check it for a slip.');
  const solved = solveQuote(run, quote);
  if (typeof solved === 'string')
    throw new InputError(solved.replace("The pool's", "the pool's").replace("The Treasury's", "the Treasury's"));
  const face = holding.face ?? (holding.originalFace as number) * (run.factor ?? 1);
  const [share, last, changes] = [face / terms.face, solved.oas.length - 1, run.changesAt(solved.oas)];
  const owned = (amounts: number[]): number[] => amounts.map((amount) => share * amount);
  const kind = holding.security?.kind;
  const marked = kind === 'future' && holding.quote?.kind === 'price' ? holding.quote.quote : quote.price;
  const price = kind === 'swap' ? undefined : (marked ?? cleanPrice(terms, estimateOf(solved.value).mean));
  const yieldPct =
    holding.quote?.kind === 'yieldPct' && statics ? holding.quote.quote : statics?.yieldAt(price as number);
  const narrower = (by: number): number => valueAtSpread(expected, last, solved.oas[last] - by);
  return {
    run,
    face,
    price,
    oas: solved.oas,
    value: owned(solved.value.map((value) => (kind === 'future' ? 0 : value))),
    spreadDv01: isDerivative(holding) ? 0 : share * (narrower(0.5e-4) - narrower(-0.5e-4)),
    yieldPct,
    iSpreadBp:
      statics && yieldPct !== undefined
        ? 100 * (yieldPct - benchmarkPct(statics.curve, statics.averageLife))
        : undefined,
    change: (scenario) => (scenario.name === BASE ? solved.oas.map(() => 0) : owned(changes(scenario))),
  };
}

export async function valueBook(book: OpenBook, valuing: Valuing, context: Context<never>): Promise<Valuation> {
  const { runs, ...ran } = await runSecurities(
    book.holdings.map(({ security }) => security),
    valuing,
    context,
  );
  const positions: Position[] = [];
  for (const [place, holding] of book.holdings.entries()) {
    const run = holding.fault ?? runs[place];
    const priced = typeof run === 'string' ? run : attempt(() => pricedOf(holding, run));
    positions.push(typeof priced === 'string' ? { ...holding, fault: priced } : { ...holding, priced });
    if (place % 256 === 255) await breathe(context.signal);
  }
  return { ...ran, book, valuing, positions };
}

export type Valued = Position & { priced: Priced };
export const valuedIn = ({ positions }: Pick<Valuation, 'positions'>): Valued[] =>
  positions.filter((each): each is Valued => !!each.priced);

/** A list by replicate that is the sum of the positions' own. */
export function totalOf<Item>(items: Item[], { settings }: Valuing, read: (item: Item) => number[]): number[] {
  const total = new Array<number>((settings.replicates ?? DEFAULTS.replicates) + 1).fill(0);
  for (const item of items) for (const [r, amount] of read(item).entries()) total[r] += amount;
  return total;
}
