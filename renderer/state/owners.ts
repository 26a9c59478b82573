// Which collateral group each name belongs to, in a deal that may be half typed.

import { mapRule } from '../../app/deal/references.ts';
import type { Deal } from '../../app/deal/schema.ts';
import type { Exchangeable, Rule } from '../../engine/mortgage/deal.ts';
import { useDocuments } from './documents.ts';
import { useOption } from './session.ts';

const known = new WeakMap<Deal, Map<string, number>>();

/** By name, the place of its collateral group. A class that no principal rule names has none: it is unplaced. */
export function ownersOf(deal: Deal): Map<string, number> {
  const found = known.get(deal);
  if (found) return found;
  const owners = new Map<string, number>();
  const claim = (rule: Rule | undefined, place: number): void =>
    void mapRule(rule, (name) => {
      if (owners.has(name)) return name;
      owners.set(name, place);
      claim(deal.groups?.find((group) => group.name === name)?.pay, place);
      return name;
    });
  for (const [place, { name, principal }] of (
    deal.collateralGroups ?? [{ name: 'collateral', principal: deal.principal }]
  ).entries()) {
    owners.set(name, place);
    claim(principal, place);
  }
  for (const { name, notional, from } of [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])] as Exchangeable[]) {
    const place = Object.keys({ ...notional, ...from })
      .map((part) => owners.get(part))
      .find((each) => each !== undefined);
    if (place !== undefined) owners.set(name, place);
  }
  known.set(deal, owners);
  return owners;
}

/** The place of the collateral group on show. */
export function usePool(): [number, (place: number) => void] {
  const count = useDocuments(({ deal }) => deal.data.collateralGroups?.length ?? 1);
  const [place, setPlace] = useOption('deal collateral group', 0);
  return [Math.max(0, Math.min(place, count - 1)), setPlace];
}

/** The places in a list of what belongs to a group, or as yet to none. */
export function placesIn(deal: Deal, items: { name: string }[] | undefined, pool: number): number[] {
  return (items ?? []).flatMap(({ name }, i) => ((ownersOf(deal).get(name) ?? pool) === pool ? [i] : []));
}
