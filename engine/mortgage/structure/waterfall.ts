// A month of a deal, as a formula: the account of each name, made from those that it depends on. Only what is asked for is written.

import { add, div, max, mul, shareOf, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { takesLosses } from '../collateral/defaults.ts';
import { type Bond, RESIDUAL } from '../deal.ts';
import type { Account, WaterfallInputs } from './account.ts';
import { type Books, payClasses } from './classes.ts';
import { couponRates } from './coupons.ts';
import { accruingIn, hasCoupon, type Ledger, type Part, type Pool } from './ledger.ts';

export interface MonthOfDeal {
  account(name: string): Account;
  /** A pool's interest, less what its classes are due. */
  spare(pool: string): Lanes;
  interestOf(account: Account): Lanes;
}

export function monthOfDeal(inputs: WaterfallInputs): MonthOfDeal {
  const { deal, ledger, given, state, totalsOf, span } = inputs;
  const losing = takesLosses(deal);
  const accounts = new Map<string, Account>();
  const sharedInterest = new Map<string, Pick<Account, 'interest' | 'short'>>();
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

  function linesOf(pool: Pool): Account {
    const { opening, closing, interest, lost } = totalsOf(pool);
    return { opening, repaid: losing ? kept(add(closing.value, lost.value)) : closing, closing, interest, coupon: 1 };
  }

  /** An exchangeable's own coupon goes short as its parts do, and is never less than they accrete, so that its cash is never negative. */
  function exchanged(
    bond: Bond,
    parts: Part[],
    opening: Slot,
    repaid: Slot,
  ): Pick<Account, 'interest' | 'coupon' | 'short'> {
    const partsShort = shortOf(parts);
    const accretes = !bond.notional && accruingIn(ledger, bond.name);
    if (!partsShort && !accretes) return earning(bond, opening);
    const due = mul(rateOf(bond), opening.value);
    const partsPaid = sumOf(parts, ([part, share]) => mul(interestOf(account(part)), given(share)));
    const short = partsShort && mul(due, shareOf(partsShort, add(partsShort, partsPaid)));
    const paid = sub(due, short);
    const accreted = div(sub(repaid.value, opening.value), span?.months ?? 1);
    return { interest: kept(accretes ? max(paid, accreted) : paid), coupon: 1, short };
  }

  function shortOf(parts: Part[]): Lanes {
    return sumOf(parts, ([part, share]) => {
      const { short } = account(part);
      return short ? mul(short, given(share)) : 0;
    });
  }

  /** An instrument that is made of others. */
  function combined(name: string): Account {
    const [pool, bond] = [ledger.pool(name), ledger.bond(name)];
    // A notional class's interest is known only once its pool's classes have shared any shortfall.
    for (const { losses, classes } of bond?.notional ? ledger.home(name) : [])
      if (losses !== undefined && classes.length) account(classes[0].name);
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
    const [repaid, parts] = [losing ? balance('repaid') : closing, ledger.interestParts(name)];
    const shared = sharedInterest.get(name);
    if (shared) return { opening, repaid, closing, ...shared, coupon: 1 };
    if (bond && hasCoupon(bond)) return { opening, repaid, closing, ...exchanged(bond, parts, opening, repaid) };
    return { opening, repaid, closing, interest: total(parts, interestOf), coupon: 1, short: shortOf(parts) };
  }

  function within(pool: Pool, name: string): Lanes {
    if (!ledger.home(name).includes(pool)) return 0;
    return (ledger.payer(name) ?? ledger.pool(name))
      ? account(name).opening.value
      : sumOf(ledger.balanceParts(name), ([part, share]) => mul(within(pool, part), given(share)));
  }

  function spare(poolName: string): Lanes {
    const pool = ledger.pool(poolName) as Pool;
    const due = sumOf(
      (deal.tranches ?? []).filter(({ name }) => ledger.home(name).includes(pool)),
      (tranche) => {
        if (ledger.payer(tranche.name)) return interestOf(account(tranche.name));
        // A notional class is paid by each pool in proportion to its notional there.
        return sharedInterest.get(tranche.name)?.interest.value ?? mul(rateOf(tranche), within(pool, tranche.name));
      },
    );
    return sub(account(pool.name).interest.value, due);
  }

  function derive(name: string): Account {
    const paying = ledger.payer(name);
    if (paying) {
      payClasses(books, paying);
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

  const books: Books = {
    ...inputs,
    account,
    open: (name, own) => accounts.set(name, own),
    openInterest: (name, paid) => sharedInterest.set(name, paid),
    kept,
    rateOf,
    earning,
    interestOf,
    within,
    spare,
    linesOf,
  };
  return { account, spare, interestOf };
}

/** The trust's own pools that pay classes. */
export function structuredPools({ pools }: Ledger): Pool[] {
  return pools.filter(({ underlying, classes }) => !underlying && classes.length);
}
