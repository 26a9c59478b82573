// A month of a deal, as a formula: interest, then accrual, then principal. Only what is asked for is written.

import { add, max, mul, shareOf, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Reader, Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import type { Moment } from '../collateral/outlook.ts';
import { type Bond, type DealTerms, RESIDUAL, type Rule, totalBalance } from '../deal.ts';
import { couponRates } from './coupons.ts';
import { hasCoupon, type Ledger, type Part, type Pool } from './ledger.ts';
import { payer } from './payments.ts';

/** The rows that hold an instrument's month. Its principal is `opening` less `repaid`; any further fall is a loss. */
export interface Account {
  opening: Slot;
  repaid: Slot;
  closing: Slot;
  /** Its interest is `coupon` times this row, which for a fixed coupon is its opening balance. */
  interest: Slot;
  coupon: number;
}

export interface WaterfallInputs {
  deal: DealTerms;
  ledger: Ledger;
  now: Reader<Moment>;
  given(value: number): Lanes;
  state(start?: number): Slot;
  scheduled(group: string): Lanes;
  /** The totals of a pool's own lines. */
  linesOf(pool: Pool): Account;
}

export interface MonthOfDeal {
  account(name: string): Account;
  /** A pool's interest, less what its classes are due. */
  spare(pool: string): Lanes;
}

export function monthOfDeal(inputs: WaterfallInputs): MonthOfDeal {
  const { deal, ledger, given, state, scheduled, linesOf } = inputs;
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
      accounts.set(tranche.name, { opening, repaid: balance, closing: balance, ...earning(tranche, opening) });
    }
    // The cash is what brings the classes down to the collateral, so that rounding never builds up between them.
    // They may differ from it by up to a dollar, which is spread over the principal so that every class is retired.
    const ratio = given(totalBalance(pool.classes) / (ledger.face(pool.name) || 1));
    const cash = max(
      0,
      sub(
        sumOf(pool.classes, ({ name }) => account(name).opening.value),
        mul(source.repaid.value, ratio),
      ),
    );
    const pay = payer(deal.groups ?? [], { owed: (name) => account(name).closing, scheduled, given });
    for (const { name, accrualTo } of pool.classes) {
      if (accrualTo === undefined) continue;
      const [accrued, { closing }] = [interestOf(account(name)), account(name)];
      closing.value = add(closing.value, accrued);
      pay({ sequential: [accrualTo, name] }, accrued);
    }
    pay(pool.principal as Rule, cash);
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
    const [opening, closing] = (['opening', 'closing'] as const).map((row) =>
      total(ledger.balanceParts(name), (of) => of[row].value),
    );
    const interest =
      bond && hasCoupon(bond)
        ? earning(bond, opening)
        : { interest: total(ledger.interestParts(name), interestOf), coupon: 1 };
    return { opening, repaid: closing, closing, ...interest };
  }

  function spare(poolName: string): Lanes {
    const pool = ledger.pool(poolName) as Pool;
    // A notional class is paid by each pool in proportion to its notional there.
    const within = (name: string): Lanes => {
      const home = ledger.home(name);
      if (!home.includes(pool)) return 0;
      return home.length === 1
        ? account(name).opening.value
        : sumOf(ledger.balanceParts(name), ([part, share]) => mul(within(part), given(share)));
    };
    const due = sumOf(
      (deal.tranches ?? []).filter(({ name }) => ledger.home(name).includes(pool)),
      (tranche) =>
        ledger.home(tranche.name).length === 1
          ? interestOf(account(tranche.name))
          : mul(rateOf(tranche), within(tranche.name)),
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
