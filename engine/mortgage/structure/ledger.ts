// What each name of a deal stands for, and what it is made of.

import { sum } from '../../numerics/arrays.ts';
import type { CollateralLine } from '../collateral/line.ts';
import {
  type Bond,
  type CollateralGroup,
  type DealTerms,
  type Exchangeable,
  originalBalance,
  type Tranche,
  totalBalance,
} from '../deal.ts';
import { reachWithin } from './rules.ts';

/** A collateral group. A deal with none is one group, named `collateral`. */
export interface Pool extends CollateralGroup {
  lines: CollateralLine[];
  /** The classes that its rule pays. */
  classes: Tranche[];
}

export type Part = [name: string, share: number];

export interface Ledger {
  pools: Pool[];
  pool(name: string): Pool | undefined;
  bond(name: string): (Tranche & Partial<Exchangeable>) | undefined;
  /** The pool that pays a class with a balance. */
  payer(name: string): Pool | undefined;
  /** The balances that add up to its own, if it has none of its own. For a pool, those besides its lines. */
  balanceParts(name: string): Part[];
  /** Where its interest comes from, if not from a coupon of its own. */
  interestParts(name: string): Part[];
  /** Its balance or notional at settlement. */
  face(name: string): number;
  isNotional(name: string): boolean;
  /** The pools that it draws on directly, and all those that must be run for it. */
  home(name: string): Pool[];
  needs(name: string): Pool[];
}

export function sharesOf(percentages: Record<string, number> = {}): Part[] {
  return Object.entries(percentages).map(([name, pct]) => [name, pct / 100]);
}

export function hasCoupon({ couponPct, floater, netWacLessPct }: Bond): boolean {
  return (couponPct ?? floater ?? netWacLessPct) !== undefined;
}

function remembering<T>(find: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => {
    if (!known.has(name)) known.set(name, find(name));
    return known.get(name) as T;
  };
}

export function poolsOf(deal: DealTerms): Pool[] {
  const { collateral, collateralGroups, principal, losses, sinceIssue, tranches = [] } = deal;
  const reach = reachWithin(deal.groups);
  return (collateralGroups?.length ? collateralGroups : [{ name: 'collateral', principal, losses, sinceIssue }]).map(
    (group) => {
      const paid = new Set(group.principal === undefined ? [] : reach(group.principal).classes);
      return {
        ...group,
        lines: collateral.filter((line) => (line.group ?? 'collateral') === group.name),
        classes: tranches.filter(({ name }) => paid.has(name)),
      };
    },
  );
}

/** For a deal whose names refer to one another in no circle. */
export function ledgerOf(deal: DealTerms): Ledger {
  const pools = poolsOf(deal);
  const reach = reachWithin(deal.groups);
  const byName = new Map(pools.map((pool) => [pool.name, pool]));
  const bonds = new Map<string, Tranche & Partial<Exchangeable>>(
    [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])].map((bond) => [bond.name, bond]),
  );
  const payers = new Map(pools.flatMap((pool) => pool.classes.map(({ name }) => [name, pool])));

  /** The trust's own groups, less the classes that it holds itself and would so count twice. */
  function trustParts(): Part[] {
    const own = pools.filter(({ underlying }) => !underlying);
    const held = own
      .flatMap(({ assets }) => sharesOf(assets))
      .filter(([name]) => !home(name).every(({ underlying }) => underlying));
    return [...own.map(({ name }): Part => [name, 1]), ...held.map(([name, share]): Part => [name, -share])];
  }

  const interestParts = remembering((name): Part[] => {
    if (byName.has(name)) return sharesOf(byName.get(name)?.assets);
    if (name === 'collateral') return trustParts();
    const bond = bonds.get(name);
    return bond ? sharesOf(bond.from) : reach(name).classes.map((each) => [each, 1]);
  });
  const isNotional = remembering((name): boolean => {
    const bond = bonds.get(name);
    if (bond && (bond.notional || !bond.from)) return !!bond.notional;
    return !byName.get(name)?.lines.length && interestParts(name).every(([part]) => isNotional(part));
  });
  const balanceParts = remembering((name): Part[] => {
    const notional = bonds.get(name)?.notional;
    return notional
      ? sharesOf(notional)
      : interestParts(name).filter(([part]) => isNotional(name) || !isNotional(part));
  });
  const face = remembering((name): number =>
    balanceParts(name).reduce(
      (total, [part, share]) => total + share * face(part),
      bonds.get(name)?.balance ?? totalBalance(byName.get(name)?.lines ?? []),
    ),
  );
  const home = remembering((name): Pool[] => {
    const own = byName.get(name) ?? payers.get(name);
    return own ? [own] : [...new Set([...balanceParts(name), ...interestParts(name)].flatMap(([part]) => home(part)))];
  });
  const needs = remembering((name): Pool[] => [
    ...new Set(home(name).flatMap((pool) => [pool, ...sharesOf(pool.assets).flatMap(([asset]) => needs(asset))])),
  ]);
  return {
    pools,
    pool: (name) => byName.get(name),
    bond: (name) => bonds.get(name),
    payer: (name) => payers.get(name),
    balanceParts,
    interestParts,
    face,
    isNotional,
    home,
    needs,
  };
}

/** A Z bond that the name is, or is made from. */
export function accruingIn(ledger: Ledger, name: string): string | undefined {
  if (ledger.bond(name)?.accrualTo !== undefined) return name;
  return sharesOf(ledger.bond(name)?.from)
    .map(([part]) => accruingIn(ledger, part))
    .find(Boolean);
}

/** The pools that must be run for these instruments. */
export function poolsBehind(ledger: Ledger, names: string[]): Pool[] {
  const known = (name: string): string => (ledger.bond(name) || ledger.pool(name) ? name : 'collateral');
  return [...new Set(names.flatMap((name) => ledger.needs(known(name))))];
}

/** Of a pool's own lines, with those that have been paid off. */
export function originalLoans({ lines, sinceIssue }: Pool): number {
  return originalBalance(lines) + (sinceIssue?.paidOffBalance ?? 0);
}

/** A pool that holds classes and has never been rolled is as old as its lines, or else new. */
export function originalPool(ledger: Ledger, pool: Pool): number {
  if (!pool.assets) return originalLoans(pool);
  const loansFactor = pool.lines.length ? totalBalance(pool.lines) / originalLoans(pool) : 1;
  return pool.sinceIssue?.originalBalance ?? ledger.face(pool.name) / loansFactor;
}

/** The trust's own pools, but for those that only hold its other pools' classes. */
function outermostPools(ledger: Ledger): Pool[] {
  const holdsOutside = ({ assets = {} }: Pool): boolean =>
    Object.keys(assets).some((name) => ledger.home(name).every(({ underlying }) => underlying));
  return ledger.pools.filter((pool) => !pool.underlying && (originalLoans(pool) > 0 || holdsOutside(pool)));
}

/** The balance as a share of the original: a class's own, or else that of the collateral behind it. */
export function factorOf(ledger: Ledger, name: string): number {
  const [bond, pool] = [ledger.bond(name), ledger.pool(name)];
  if (bond) return ledger.face(name) / (bond.originalBalance ?? ledger.face(name));
  const pools = pool ? [pool] : outermostPools(ledger);
  const original = sum(pools.map((each) => originalPool(ledger, each)));
  return original ? sum(pools.map((each) => ledger.face(each.name))) / original : 1;
}
