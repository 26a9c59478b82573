// Looks across speeds and index levels for interest that is left over, short, or paid by an exchangeable from nowhere.

import { inDigits } from '../../errors.ts';
import { max, mul, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { range } from '../../numerics/arrays.ts';
import { type Exchangeable, totalBalance } from '../deal.ts';
import { floats } from './instruments.ts';
import { accruingIn, hasCoupon, type Ledger, ledgerOf } from './ledger.ts';
import type { Tracing, Waterfall } from './months.ts';
import { atSpeeds, walkMonths } from './projection.ts';
import { structuredPools } from './waterfall.ts';

const SPEEDS = [0, 150, 500, 1500];
/** Likelier levels come first, so that a warning names the likeliest. */
const INDEX_PCT = [4, 2, 6, 0, 8, 12, -3, 25];

/** An amount by case and then by month. */
type Amounts = Float64Array[];

interface Probe {
  /** The largest amount of the first case that has one above rounding, with that case and its month in words. */
  worst(amounts: Amounts): { amount: string; when: string; month: number } | undefined;
}

/** The interest that an exchangeable pays beyond what its parts have. An IO cannot have what they add to their balance. */
function excessOf(ledger: Ledger, { name, notional }: Exchangeable, { account, interestOf, market }: Tracing): Lanes {
  const ofParts = (read: (part: string) => Lanes): Lanes =>
    sumOf(ledger.interestParts(name), ([part, share]) =>
      mul(
        read(part),
        market.number(() => share),
      ),
    );
  const grown = (part: string): Lanes => sub(account(part).repaid.value, account(part).opening.value);
  const accreted = notional
    ? max(
        0,
        ofParts((part) => (ledger.isNotional(part) ? 0 : grown(part))),
      )
    : 0;
  return sub(
    interestOf(account(name)),
    sub(
      ofParts((part) => interestOf(account(part))),
      accreted,
    ),
  );
}

const combined = (a: Amounts, b: Amounts, scale: number): Amounts =>
  a.map((months, lane) => months.map((amount, k) => amount + scale * b[lane][k]));

/** Two that share the same classes between them, such as a floater and its inverse, may make up for each other. */
function shareParts(a: Exchangeable, b: Exchangeable): boolean {
  const names = Object.keys(a.from);
  return (
    a !== b &&
    names.length === Object.keys(b.from).length &&
    names.every((name) => a.from[name] + b.from[name] < 100.001)
  );
}

function remedyFor(
  ledger: Ledger,
  bond: Exchangeable,
  excess: Amounts,
  ios: Map<string, Amounts>,
  probe: Probe,
): string {
  const z = bond.notional && accruingIn(ledger, bond.name);
  if (z) return `${z} is a Z bond, and pays no cash while it accrues. Check what ${bond.name} is made from.`;
  for (const [name, interest] of ios) {
    const share = excess[0][0] / interest[0][0];
    if (!(name in bond.from) && share > 0 && share < 1.00001 && !probe.worst(combined(excess, interest, -share)))
      return `It lacks ${Number((100 * share).toFixed(6))}% of the IO ${name}. Add that to what it is made from, or lower its coupon.`;
  }
  const pct = Number(((1200 * excess[0][0]) / ledger.face(bond.name)).toFixed(4));
  const io = pct > 0 ? `an IO of ${pct}% on ${inDigits(ledger.face(bond.name))}` : 'an IO that pays the difference';
  return `It lacks ${io}. Add that IO to the deal and to what ${bond.name} is made from, or lower its coupon.`;
}

function exchangeWarnings(
  ledger: Ledger,
  excesses: Map<Exchangeable, Amounts>,
  ios: Map<string, Amounts>,
  probe: Probe,
): string[] {
  return [...excesses].flatMap(([bond, excess]) => {
    const found = probe.worst(excess);
    const madeUp = [...excesses].some(
      ([other, its]) => shareParts(bond, other) && !probe.worst(combined(excess, its, 1)),
    );
    if (!found || madeUp) return [];
    return `${bond.name} pays more interest than its parts can: at ${found.when}, ${found.amount} more in month ${found.month}. It is still valued at its coupon. ${remedyFor(ledger, bond, excess, ios, probe)}`;
  });
}

export function probeInterest(waterfall: Waterfall): { leftOver: boolean; warnings: string[] } {
  const { terms, months } = waterfall;
  const ledger = ledgerOf(terms);
  const pools = structuredPools(ledger);
  const exchanged = (terms.exchangeables ?? []).filter(hasCoupon);
  const ios = exchanged.length ? (terms.tranches ?? []).filter(({ notional }) => notional).map(({ name }) => name) : [];
  if (!pools.length) return { leftOver: false, warnings: [] };
  const floating = floats(terms);
  const levels = (floating ? INDEX_PCT : [0]).flatMap((pct) => SPEEDS.map(() => pct));
  const speeds = levels.map((_, i) => SPEEDS[i % SPEEDS.length]);
  const series = range(pools.length + exchanged.length + ios.length).map(
    (): Amounts => levels.map(() => new Float64Array(months)),
  );
  walkMonths(
    waterfall,
    { ...atSpeeds('psa', speeds), indexLevels: levels.map((pct) => pct / 100) },
    (tracing) =>
      [
        ...pools.map(({ name }) => sub(0, tracing.spare(name))),
        ...exchanged.map((bond) => excessOf(ledger, bond, tracing)),
        ...ios.map((name) => tracing.interestOf(tracing.account(name))),
      ].map((value) => Object.assign(tracing.state(), { value })),
    (k, slots, read) => {
      for (let s = 0; s < slots.length; s++)
        for (let lane = 0; lane < levels.length; lane++) series[s][lane][k] = read(slots[s], lane);
    },
  );
  // Terms that are rounded as a prospectus prints them leave cents either way.
  const rounding = 1e-8 * totalBalance(terms.collateral);
  const probe: Probe = {
    worst(amounts) {
      const lane = amounts.findIndex((each) => each.some((amount) => amount > rounding));
      if (lane < 0) return undefined;
      const most = Math.max(...amounts[lane]);
      const when = `${speeds[lane]} PSA${floating ? ` with the index at ${levels[lane]}%` : ''}`;
      return { amount: inDigits(most), when, month: amounts[lane].indexOf(most) + 1 };
    },
  };
  const [shortfalls, excesses, interests] = [pools, exchanged, ios].map(({ length }) => series.splice(0, length));
  const short = pools.flatMap(({ name }, p) => {
    const found = probe.worst(shortfalls[p]);
    if (!found) return [];
    return `Interest shortfall${name === 'collateral' ? '' : ` in ${name}`}: at ${found.when}, the classes are due ${found.amount} more than the collateral pays in month ${found.month}. They are still valued at their coupons. Check the coupons and caps.`;
  });
  const exchanges = exchangeWarnings(
    ledger,
    new Map(exchanged.map((bond, i) => [bond, excesses[i]])),
    new Map(ios.map((name, i) => [name, interests[i]])),
    probe,
  );
  return {
    leftOver: shortfalls.flat().some((each) => each.some((amount) => -amount > rounding)),
    warnings: [...short, ...exchanges],
  };
}
