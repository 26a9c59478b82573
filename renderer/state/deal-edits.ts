// Changes that keep a deal's names and rules in step, on data that may be half typed.

import { compact, mapKeys, mapRules, mapShares, namesOf, unusedName } from '../../app/deal/references.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { COLLATERAL_NAMES, cents, RESIDUAL } from '../../engine/mortgage/deal.ts';
import { ownersOf } from './owners.ts';

/** References follow a name as soon as it is one of its own. */
export function followRename(deal: Deal, from: unknown, to: unknown): Deal | undefined {
  const names = namesOf(deal);
  if (!to || [...COLLATERAL_NAMES, RESIDUAL].includes(to as string) || names.filter((name) => name === to).length > 1)
    return undefined;
  if (names.includes(from as string)) return deal;
  const renamed = (name: string): string => (name === from ? (to as string) : name);
  const mapped = mapShares(mapRules(deal, renamed), (name) => [renamed(name)]);
  return compact({
    ...mapped,
    collateral: deal.collateral.map((line) => ({ ...line, group: line.group && renamed(line.group) })),
    groups: mapped.groups?.map(({ schedule, ...group }) => ({
      ...group,
      schedule: schedule && { ...schedule, after: schedule.after?.map(renamed) },
    })),
    prices: mapKeys(deal.prices, (name) => [renamed(name)]),
  });
}

/** Takes a class or group that has been removed out of the rules. A notional that names it stays, and is flagged. */
export function withoutName(deal: Deal, { name }: { name: string }): Deal {
  if (namesOf(deal).includes(name)) return deal;
  const mapped = mapRules(deal, (each) => (each === name ? undefined : each));
  return compact({
    ...mapped,
    groups: mapped.groups?.map(({ schedule, ...group }) => ({
      ...group,
      schedule: schedule && { ...schedule, after: schedule.after?.filter((each) => each !== name) },
    })),
    prices: mapKeys(deal.prices, (each) => (each === name ? [] : [each])),
  });
}

/** A deal with no groups first becomes a deal of one. */
export function withNewPool(deal: Deal): Deal {
  const nameAt = (i: number): string => `Group ${i + 1}`;
  const { principal, losses, sinceIssue, ...rest } = deal;
  const first = unusedName(deal, nameAt);
  const grouped: Deal = deal.collateralGroups?.length
    ? deal
    : {
        ...rest,
        collateral: deal.collateral.map((line) => ({ ...line, group: first })),
        collateralGroups: [{ name: first, principal, losses, sinceIssue }],
      };
  return compact({
    ...grouped,
    collateralGroups: [...(grouped.collateralGroups ?? []), { name: unusedName(grouped, nameAt) }],
  });
}

/** Removes a group with its lines and classes. A last group that is left becomes the deal itself. */
export function withoutPool(deal: Deal, place: number): Deal {
  const owners = ownersOf(deal);
  const own = ({ name }: { name: string }): boolean => owners.get(name) === place;
  const [gone, kept] = [deal.collateralGroups?.[place].name, deal.collateralGroups?.toSpliced(place, 1) ?? []];
  const left: Deal = {
    ...deal,
    collateral: deal.collateral.filter(({ group }) => group !== gone),
    collateralGroups: kept,
    ...Object.fromEntries(
      (['tranches', 'groups', 'exchangeables'] as const).map((list) => [
        list,
        deal[list]?.filter((each) => !own(each)),
      ]),
    ),
    prices: mapKeys(deal.prices, (name) => (own({ name }) ? [] : [name])),
  };
  if (kept.length > 1 || kept[0]?.assets) return compact(left);
  const single = {
    ...left,
    collateralGroups: undefined,
    principal: kept[0]?.principal,
    losses: kept[0]?.losses,
    sinceIssue: kept[0]?.sinceIssue,
    collateral: left.collateral.map((line) => ({ ...line, group: undefined })),
  };
  return mapShares(single, (name) => [name === kept[0]?.name ? 'collateral' : name]);
}

/** A total of balances that passes over any that are not yet numbers. */
export function typedTotal(items: { balance?: unknown }[] = []): number {
  return cents(items.reduce((total: number, { balance }) => total + (typeof balance === 'number' ? balance : 0), 0));
}

/** The collateral and the market alone, which can be used while the classes are still being typed. */
export function bareDeal({ format, name, settlement, collateral, curve, rateModel, prepayment }: Deal): Deal {
  return compact({
    format,
    name,
    settlement,
    collateral: collateral.map((line) => ({ ...line, group: undefined, foreclosures: undefined })),
    curve,
    rateModel,
    prepayment,
  });
}
