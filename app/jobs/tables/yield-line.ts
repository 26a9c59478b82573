import { paymentDate } from '../../../engine/market/dates.ts';
import {
  type FixedBond,
  priceFromQuote,
  quoteFromPrice,
  type StaticKind,
} from '../../../engine/mortgage/analytics/quotes.ts';
import { fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import { decrement, lifeOf, yieldFromValue } from '../../../engine/mortgage/analytics/yield.ts';
import type { Structure } from '../../../engine/mortgage/structure/structure.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { finite } from '../../report/format.ts';
import type { StaticCase } from './static.ts';

export interface YieldLine {
  name: string;
  averageLife: number | null;
  /** The dates of the first and last falls in balance. */
  principalWindow: [string, string];
  /** Index 0 is settlement, and then yearly. */
  decrementPct: number[];
  /** In currency, for the whole class. */
  accrued: number;
  /** Of the balance at settlement. Defaults are given for collateral. */
  cumulativeLossPct: number;
  cumulativeDefaultPct?: number;
  /** These need a quote, and are null if they do not apply or no rate reaches the price. */
  price?: number;
  yieldPct?: number | null;
  modifiedDuration?: number | null;
  convexity?: number | null;
  iSpreadBp?: number | null;
  zSpreadBp?: number | null;
  discountMarginBp?: number | null;
}

export interface StaticQuote {
  kind: StaticKind | 'price';
  quote: number;
}

export function priceAt(bond: FixedBond, { kind, quote }: StaticQuote): number {
  return kind === 'price' ? quote : priceFromQuote(bond, kind, quote);
}

export function yieldLine(
  { deal, times, waterfall }: Structure,
  run: StaticCase,
  instrument: number,
  given?: StaticQuote,
): YieldLine {
  const [bond, flows] = [run.bond(instrument), run.flows[instrument]];
  const { name, face, accrued } = bond;
  const { averageLife, firstMonth, lastMonth } = lifeOf(face, flows, times);
  const dateOf = (month: number): string => paymentDate(deal.settlement, deal.paymentDelayDays ?? 0, month);
  const line: YieldLine = {
    name,
    averageLife: finite(averageLife),
    principalWindow: [dateOf(firstMonth), dateOf(lastMonth)],
    decrementPct: decrement(face, flows.balance),
    accrued,
    cumulativeLossPct: waterfall.instruments[instrument].notional ? 0 : (100 * sum(flows.losses ?? [])) / face,
    cumulativeDefaultPct: flows.scheduled && (100 * sum(flows.defaults ?? [])) / face,
  };
  if (!given) return line;
  const price = priceAt(bond, given);
  const spread = (kind: StaticKind): number | null =>
    finite(kind === given.kind ? given.quote : quoteFromPrice(bond, kind, price));
  return {
    ...line,
    price,
    yieldPct: null,
    modifiedDuration: null,
    convexity: null,
    ...yieldFromValue(bond.cash, times, fullValue(bond, price)),
    iSpreadBp: spread('iSpreadBp'),
    zSpreadBp: spread('zSpreadBp'),
    discountMarginBp: spread('discountMarginBp'),
  };
}

export function windowInWords({ principalWindow, averageLife }: YieldLine): string {
  if (averageLife === null) return 'None';
  return principalWindow.map((date) => `${date.slice(5, 7)}/${date.slice(2, 4)}`).join('–');
}
