// Between two holdings files: how much of each security was bought, sold and paid down.

import { attempt } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { dateIn, isBlank } from '../../book/row-values.ts';
import { type Holding, withFace } from '../book/holding.ts';
import { namedOf, someRows } from '../book/of-book.ts';
import type { OpenBook } from '../book/open-book.ts';
import { labelOf } from '../book/position-tables.ts';
import { poolOf } from '../book/runs/securities.ts';
import type { Passed } from '../portfolio/passing.ts';

/** Faces, which add up: the earlier, plus purchases, less sales and paydowns, is the later. */
export interface Moved {
  fromFace: number;
  purchases: number;
  sales: number;
  paydowns: number;
  toFace: number;
}

export interface ActivityLine extends Moved {
  name: string;
  cusip?: string;
  /** What told the paydown from a trade: the two factors, a fall in face that prepayments can explain, or the model. */
  paydownBy?: 'factors' | 'faces' | 'model';
  /** The later, or else the earlier, at which trades are counted. */
  price: number | null;
}

export interface Activity {
  positions: ActivityLine[];
  /** Of bonds, without swaps and futures. */
  faces: Moved;
  /** Trades at their prices, and paydowns at par. */
  amounts: Pick<Moved, 'purchases' | 'sales' | 'paydowns'>;
}

/** With no factors, a fall in face is all paydown if it is no faster than this CPR, or than three times the model's. */
const FASTEST_UNTOLD = 0.5;

export function keyOfHolding({ cusip, deal, name, security, terms }: Holding): string {
  if (deal && security?.kind === 'class') return cusip ?? `${deal}:${name}`;
  // A name with no figure in it, such as a custodian's FNMA POOL, is shared by many.
  return (
    cusip ?? (/\d/.test(name) || !terms?.couponPct ? name : `${name} ${terms.couponPct} ${terms.maturity ?? ''}`.trim())
  );
}

/** What finds a holding in the other file. With no CUSIP, a name such as GNMA2 30YR needs the terms that do not change. */
export function identityOf(holding: Holding): string {
  const { cusip, deal, name, source, security, terms } = holding;
  if (cusip || deal) return keyOfHolding(holding);
  const isAdjustable = poolOf(security).some(({ line }) => line.adjustable);
  const couponPct = isAdjustable || isBlank(source.coupon) ? undefined : terms?.couponPct;
  const maturity = attempt(() => dateIn(source, 'maturity'));
  return JSON.stringify([name, source.pool, terms?.program, couponPct, maturity]);
}

/** A row that is read in one file and not in the other would pass for a trade. */
export function unreadWarnings({ holdings }: OpenBook): string[] {
  const unread = holdings.filter(({ fault }) => fault !== undefined);
  return unread.length
    ? [
        `${someRows(unread)} of the later holdings could not be read, so any that was held earlier counts as sold. Run "book" on that file for the reasons.`,
      ]
    : [];
}

interface Held {
  holding: Holding;
  face: number;
  price?: number;
  /** By the model, the share that is repaid between the dates. */
  repaid: number;
}

function heldIn({ holdings }: OpenBook, prices: (number | undefined)[], passed?: Passed[]): Map<string, Held> {
  const held = new Map<string, Held>();
  for (const [i, holding] of holdings.map(withFace).entries()) {
    if (!holding.security) continue;
    const key = identityOf(holding);
    const repaid = holding.security.kind === 'tba' ? 0 : (passed?.[i].principal ?? 0);
    held.set(key, { holding, price: prices[i], repaid, face: (held.get(key)?.face ?? 0) + (holding.face as number) });
  }
  return held;
}

function paydownOf(from: Held, to: Held | undefined, years: number): [share: number, ActivityLine['paydownBy']] {
  const [before, after] = [from.holding.terms?.factor, to?.holding.terms?.factor];
  if (before && after !== undefined) return [1 - after / before, 'factors'];
  if (!['pool', 'class'].includes(from.holding.security?.kind ?? '') || !years) return [from.repaid, undefined];
  const fall = to ? 1 - to.face / from.face : Number.NaN;
  return fall >= 0 && fall <= Math.max(3 * from.repaid, 1 - (1 - FASTEST_UNTOLD) ** years)
    ? [fall, 'faces']
    : [from.repaid, 'model'];
}

export function activityBetween(
  book: OpenBook,
  later: OpenBook,
  passed: Passed[],
  prices: (number | undefined)[][],
): Activity {
  const [before, after] = [heldIn(book, prices[0], passed), heldIn(later, prices[1])];
  const years = monthsBetween(book.setting.asOf, later.setting.asOf) / 12;
  const lines = [...new Set([...before.keys(), ...after.keys()])].map((key) => {
    const [from, to] = [before.get(key), after.get(key)];
    const { holding } = (to ?? from) as Held;
    const [fromFace, toFace, [share, paydownBy] = [0, undefined]] = [
      from?.face ?? 0,
      to?.face ?? 0,
      from && paydownOf(from, to, years),
    ];
    const net = toFace - fromFace * (1 - share);
    // A factor has eight places, and a custodian rounds to the cent.
    const traded = Math.abs(net) > 0.01 + 1e-7 * Math.abs(fromFace) ? net : 0;
    const moved = {
      fromFace,
      purchases: Math.max(0, traded),
      sales: Math.max(0, -traded),
      paydowns: fromFace + traded - toFace,
      toFace,
    };
    const line: ActivityLine = {
      name: labelOf(namedOf(holding)),
      cusip: holding.cusip,
      ...moved,
      paydownBy,
      price: to?.price ?? from?.price ?? null,
    };
    return { line, isBond: holding.security?.kind !== 'swap' && holding.security?.kind !== 'future' };
  });
  const bonds = lines.filter(({ isBond }) => isBond).map(({ line }) => line);
  const total = (part: keyof Moved, atPrice = false): number =>
    sum(bonds.map((line) => (line[part] * (atPrice ? (line.price ?? 100) : 100)) / 100));
  return {
    positions: lines.map(({ line }) => line),
    faces: {
      fromFace: total('fromFace'),
      purchases: total('purchases'),
      sales: total('sales'),
      paydowns: total('paydowns'),
      toFace: total('toFace'),
    },
    amounts: { purchases: total('purchases', true), sales: total('sales', true), paydowns: total('paydowns') },
  };
}
