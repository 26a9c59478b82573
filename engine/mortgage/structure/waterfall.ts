// A month of a deal, as a formula: interest, accrual, principal and then losses. Only what is asked for is written.

import { add, below, max, mul, mulAdd, select, shareOf, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Slot } from '../../lanes/records.ts';
import { type Lanes, tracedPrecision } from '../../lanes/trace.ts';
import { takesLosses } from '../collateral/defaults.ts';
import { type Bond, RESIDUAL, type Rule, totalBalance } from '../deal.ts';
import type { Account, WaterfallInputs } from './account.ts';
import { couponRates } from './coupons.ts';
import { hasCoupon, type Ledger, type Part, type Pool } from './ledger.ts';
import { type Pay, payer } from './payments.ts';
import { triggersOf } from './triggers.ts';

export interface MonthOfDeal {
  account(name: string): Account;
  /** A pool's interest, less what its classes are due. */
  spare(pool: string): Lanes;
}

export function monthOfDeal(inputs: WaterfallInputs): MonthOfDeal {
  const { deal, ledger, given, state, scheduled, totalsOf, span } = inputs;
  const losing = takesLosses(deal);
  const accounts = new Map<string, Account>();
  const interestOf = ({ interest, coupon }: Account): Lanes => mul(interest.value, given(coupon));
  const netWac = (name: string): Lanes => {
    const [pool, other] = ledger.home(name);
    const { interest, opening } = account(other ? 'collateral' : pool.name);
    return shareOf(interest.value, opening.value);
  };
  const rateOf = couponRates({ ...inputs, netWac });

  function kept(value: Lanes): Slot {
    const slot = state();
    slot.value = value;
    return slot;
  }

  function earning(bond: Bond, opening: Slot): Pick<Account, 'interest' | 'coupon'> {
    if (bond.couponPct !== undefined) return { interest: opening, coupon: bond.couponPct / 1200 };
    return { interest: kept(mul(rateOf(bond), opening.value)), coupon: 1 };
  }

  function payClasses(pool: Pool): void {
    const source = account(pool.name);
    for (const tranche of pool.classes) {
      const balance = state(tranche.balance);
      const opening = kept(balance.value);
      const earned =
        pool.losses === undefined
          ? earning(tranche, opening)
          : { interest: kept(mul(rateOf(tranche), opening.value)), coupon: 1 };
      accounts.set(tranche.name, { opening, repaid: losing ? state() : balance, closing: balance, ...earned });
    }
    // A call comes after the month's losses, and pays what they leave of each class.
    const called = (losing && !pool.assets && totalsOf(pool).called) || 0;
    function unscheduled(): Lanes {
      if (!pool.lines.length) return 0;
      const { opening, repaid } = linesOf(pool);
      return sub(sub(opening.value, add(repaid.value, called)), totalsOf(pool).scheduled.value);
    }
    const triggers = triggersOf({ ...inputs, pool, account, unscheduled, called });
    const lowering = (row: 'closing' | 'interest'): Pay =>
      payer(deal.groups ?? [], { owed: (name) => account(name)[row], scheduled, given, ...triggers });
    if (pool.losses !== undefined) {
      // Coupons that use all the interest leave rounding either way, which must not count only when it is short.
      const short = sub(0, spare(pool.name));
      const rounding = mul(source.interest.value, tracedPrecision() === 'single' ? 1e-6 : 0);
      lowering('interest')(pool.losses, select(below(rounding, short), short, 0));
    }
    // The cash is what brings the classes down to the collateral, so that rounding never builds up between them.
    // They may differ from it by up to a dollar, which is spread over the principal so that every class is retired.
    const ratio = given(totalBalance(pool.classes) / (ledger.face(pool.name) || 1));
    const cash = max(
      0,
      sub(
        sumOf(pool.classes, ({ name }) => account(name).opening.value),
        mul(add(source.repaid.value, called), ratio),
      ),
    );
    const pay = lowering('closing');
    for (const { name, accrualTo } of pool.classes) {
      if (accrualTo === undefined) continue;
      const { opening, closing } = account(name);
      const due = interestOf(account(name));
      const accrued = span ? mul(mul(due, span.months), mulAdd(shareOf(due, opening.value), span.before, 1)) : due;
      closing.value = add(closing.value, accrued);
      pay({ sequential: [accrualTo, name] }, accrued);
    }
    pay(pool.principal as Rule, cash);
    if (!losing) return;
    for (const { name } of pool.classes) account(name).repaid.value = account(name).closing.value;
    pay(pool.losses as Rule, mul(sub(source.repaid.value, source.closing.value), ratio));
    for (const { repaid, closing } of called ? pool.classes.map(({ name }) => account(name)) : []) {
      const paid = select(below(0, called), closing.value, 0);
      repaid.value = sub(repaid.value, paid);
      closing.value = sub(closing.value, paid);
    }
  }

  function linesOf(pool: Pool): Account {
    const { opening, closing, interest, lost } = totalsOf(pool);
    return { opening, repaid: losing ? kept(add(closing.value, lost.value)) : closing, closing, interest, coupon: 1 };
  }

  /** An instrument that is made of others. */
  function combined(name: string): Account {
    const [pool, bond] = [ledger.pool(name), ledger.bond(name)];
    const own = pool?.lines.length ? linesOf(pool) : undefined;
    if (own && !pool?.assets) return own;
    const total = (parts: Part[], read: (of: Account) => Lanes): Slot =>
      kept(
        add(
          own ? read(own) : 0,
          sumOf(parts, ([part, share]) => mul(read(account(part)), given(share))),
        ),
      );
    const balance = (row: 'opening' | 'repaid' | 'closing'): Slot =>
      total(ledger.balanceParts(name), (of) => of[row].value);
    const [opening, closing] = [balance('opening'), balance('closing')];
    const interest =
      bond && hasCoupon(bond)
        ? earning(bond, opening)
        : { interest: total(ledger.interestParts(name), interestOf), coupon: 1 };
    return { opening, repaid: losing ? balance('repaid') : closing, closing, ...interest };
  }

  function spare(poolName: string): Lanes {
    const pool = ledger.pool(poolName) as Pool;
    // A notional class is paid by each pool in proportion to its notional there.
    const within = (name: string): Lanes => {
      if (!ledger.home(name).includes(pool)) return 0;
      return (ledger.payer(name) ?? ledger.pool(name))
        ? account(name).opening.value
        : sumOf(ledger.balanceParts(name), ([part, share]) => mul(within(part), given(share)));
    };
    const due = sumOf(
      (deal.tranches ?? []).filter(({ name }) => ledger.home(name).includes(pool)),
      (tranche) =>
        ledger.payer(tranche.name) ? interestOf(account(tranche.name)) : mul(rateOf(tranche), within(tranche.name)),
    );
    return sub(account(pool.name).interest.value, due);
  }

  function derive(name: string): Account {
    const paying = ledger.payer(name);
    if (paying) {
      payClasses(paying);
      return account(name);
    }
    if (name === 'collateral-io') return account('collateral');
    if (name === 'collateral-po') return { ...account('collateral'), coupon: 0 };
    if (name !== RESIDUAL) return combined(name);
    return {
      ...account('collateral'),
      interest: kept(sumOf(structuredPools(ledger), (pool) => max(0, spare(pool.name)))),
    };
  }

  function account(name: string): Account {
    if (!accounts.has(name)) accounts.set(name, derive(name));
    return accounts.get(name) as Account;
  }
  return { account, spare };
}

/** The trust's own pools that pay classes. */
export function structuredPools({ pools }: Ledger): Pool[] {
  return pools.filter(({ underlying, classes }) => !underlying && classes.length);
}
