import * as z from 'zod';
import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { BASE, type Scenario } from '../../../engine/mortgage/analytics/scenarios.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { between, record } from '../../issues.ts';
import { finite } from '../../report/format.ts';
import { BOOK_FLAGS, type BookRequest, bookShape, ON_A_BOOK } from '../book/book-request.ts';
import type { Named, OfBook } from '../book/book-result.ts';
import { marketInputs } from '../book/book-sections.ts';
import { LEAST_NET } from '../book/breakdown.ts';
import { namedOf, ofBook } from '../book/of-book.ts';
import { openBook } from '../book/open-book.ts';
import {
  isDerivative,
  totalOf,
  type Valuation,
  type Valued,
  valueBook,
  valuedIn,
  valuingOf,
  type Wants,
} from '../book/valuation.ts';
import type { Flag, Job } from '../job.ts';
import { stopwatch } from '../simulation.ts';
import { failuresOf, LIMIT_FLAGS, type Limits, limitsOf, limitsShape, overLimitsOf } from './bank-test.ts';
import type { Shocked, ShockLine, ShockResult } from './shock-result.ts';
import { type ShockMoves, shockScenarios, TESTED, USUAL_MOVES } from './shock-scenarios.ts';
import { shockSections } from './shock-sections.ts';

export interface ShockRequest extends BookRequest, ShockMoves, Partial<Limits> {}

const MOST_MOVES = 21;
const moves = z.array(between(-1000, 1000)).max(MOST_MOVES);
export const movesShape = { shifts: moves.min(1).optional(), twists: moves.optional() };
export const shockShape = { ...movesShape, ...limitsShape };
export const SHOCK_FLAGS: Flag[] = [
  { usage: '--shifts <bps>', kind: 'numbers', help: `parallel shifts (default ${USUAL_MOVES.shifts.join(',')})` },
  {
    usage: '--twists <bps>',
    kind: 'numbers',
    help: `steepenings from two years to ten (default ${USUAL_MOVES.twists.join(',')})`,
  },
  ...LIMIT_FLAGS,
];

export function shockWants(request: ShockMoves): Wants {
  const { lives } = shockScenarios(request);
  return { scenarios: lives.filter(({ name }) => name !== BASE), lives };
}

function moveOf({ name, moves: own }: Scenario): Pick<Shocked, 'name' | 'shiftBp' | 'twistBp'> {
  return own.length > 1 ? { name, twistBp: own[1][1] - own[0][1] } : { name, shiftBp: own[0][1] };
}

function shocked({ priced }: Valued, scenario: Scenario): Shocked {
  const { face, price, value, run, oas } = priced;
  const change = estimateOf(priced.change(scenario));
  const points =
    (100 * (scenario.name === BASE ? 0 : (run.changesAt(oas)(scenario).at(-1) as number))) / run.terms.face;
  return {
    ...moveOf(scenario),
    price: finite(price && price + points),
    value: finite((value.at(-1) as number) + change.mean),
    change: finite(change.mean),
    changePct: finite(price && (100 * points) / price),
    averageLife: finite(run.lifeIn(scenario)),
    halfWidths: { price: finite(price && (100 * change.halfWidth) / Math.abs(face)), change: finite(change.halfWidth) },
  };
}

function totalIn(valuation: Valuation, scenario: Scenario): Shocked {
  const valued = valuedIn(valuation);
  const bonds = valued.filter((each) => !isDerivative(each));
  const [value, face] = [
    sum(valued.map(({ priced }) => priced.value.at(-1) as number)),
    sum(bonds.map(({ priced }) => priced.face)),
  ];
  const change = estimateOf(totalOf(valued, valuation.valuing, ({ priced }) => priced.change(scenario)));
  const gross = sum(bonds.map(({ priced }) => Math.abs(priced.face)));
  const isNet = Math.abs(face) > LEAST_NET * gross;
  return {
    ...moveOf(scenario),
    price: null,
    value: finite(value + change.mean),
    change: finite(change.mean),
    changePct: isNet ? finite((100 * change.mean) / value) : null,
    averageLife: isNet
      ? finite(sum(bonds.map(({ priced }) => priced.face * (priced.run.lifeIn(scenario) ?? Number.NaN))) / face)
      : null,
    halfWidths: { price: null, change: finite(change.halfWidth) },
  };
}

export function shocksOf(valuation: Valuation, request: ShockRequest): Omit<ShockResult, keyof OfBook> {
  const [{ shifts, twists }, limits] = [shockScenarios(request), limitsOf(request)];
  const positions = valuedIn(valuation).map((position): ShockLine => {
    const named: Named = namedOf(position);
    const isTested = !isDerivative(position) && named.kind !== 'bond';
    const tested = isTested ? TESTED.map((each) => shocked(position, each)) : undefined;
    const failures = tested ? failuresOf(tested, limits) : null;
    return {
      ...named,
      face: position.priced.face,
      scenarios: shifts.map((each) => shocked(position, each)),
      twists: twists.map((each) => shocked(position, each)),
      passes: failures && !failures.length,
      failures: failures ?? [],
      overLimits: tested ? overLimitsOf(tested, limits) : {},
    };
  });
  const totals = {
    complete: positions.length === valuation.positions.length,
    scenarios: shifts.map((each) => totalIn(valuation, each)),
    twists: twists.map((each) => totalIn(valuation, each)),
    tested: positions.filter(({ passes }) => passes !== null).length,
    failing: positions.filter(({ passes }) => passes === false).length,
  };
  return { positions, totals, limits };
}

export const shock: Job<ShockRequest, ShockResult> = {
  title: 'Shocks',
  summary: "a book's prices, values and average lives under shifts and twists, with the usual test for a bank",
  ...ON_A_BOOK,
  flags: [...SHOCK_FLAGS, ...BOOK_FLAGS],
  examples: ['shock holdings.csv --market today.market.json --shifts -400,-200,0,200,400 --max-life 8'],
  schema: record({ ...bookShape, ...shockShape }),

  async run(request, context) {
    const elapsed = stopwatch();
    const book = await openBook(request, context);
    const valuation = await valueBook(book, valuingOf(request, book, shockWants(request)), context);
    return { ...shocksOf(valuation, request), ...ofBook(valuation, elapsed()) };
  },

  sections: (result, _, focus) => shockSections(result, focus),
  inputs: marketInputs,
  incomplete: ({ failed }) => failed,
};
