// Keeps a deal's references in step with its names, on data that may be half typed.
import type { DealTerms, Rule } from '../../engine/mortgage/deal.ts';
import { branchesOf, withBranches } from '../../engine/mortgage/structure/rules.ts';
import type { Deal } from './schema.ts';

/** What takes a name's place in a rule. With nothing, it leaves the rule, and so does a list that it leaves empty. */
export type Replace = (name: string) => Rule | undefined;

export function mapRule(rule: Rule | undefined, replace: Replace): Rule | undefined {
  if (!rule || typeof rule !== 'object') return rule ? replace(rule) : rule;
  if ('toSchedule' in rule) {
    const toSchedule = rule.toSchedule && replace(rule.toSchedule);
    return typeof toSchedule === 'string' ? { toSchedule } : undefined;
  }
  if ('split' in rule) {
    const split = rule.split.flatMap((branch) =>
      [mapRule(branch.to, replace) ?? []].flat().map((to) => ({ ...branch, to })),
    );
    return split.length ? { split } : undefined;
  }
  if ('shifting' in rule || 'if' in rule) {
    const left = branchesOf(rule).map((branch) => mapRule(branch, replace));
    return left.includes(undefined) ? left.find(Boolean) : withBranches(rule, left as Rule[]);
  }
  const [[form, branches]] = Object.entries(rule) as [string, Rule[]][];
  const kept = branches.flatMap((branch) => mapRule(branch, replace) ?? []);
  // A sequence that takes the place of one step of a sequence is written out in it.
  const opened = kept.flatMap((branch, i) =>
    form === 'sequential' && typeof branches[i] === 'string' && typeof branch === 'object' && 'sequential' in branch
      ? branch.sequential
      : branch,
  );
  return kept.length ? ({ [form]: opened } as Rule) : undefined;
}

/** Each name's entry goes to all the names that take its place. */
export function mapKeys<Value>(
  record: Record<string, Value> | undefined,
  names: (name: string) => string[],
): Record<string, Value> | undefined {
  if (!record || typeof record !== 'object') return record;
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => names(name).map((each) => [each, value])),
  );
}

/** Without the fields that are undefined. */
export function compact<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data));
}

export function mapRules(deal: Deal, replace: Replace): Deal {
  const required = (rule: Rule | undefined): Rule | undefined =>
    rule === undefined ? undefined : (mapRule(rule, replace) ?? '');
  return compact({
    ...deal,
    tranches: deal.tranches?.map((tranche) => ({ ...tranche, accrualTo: required(tranche.accrualTo) })),
    groups: deal.groups?.map((group) => ({ ...group, pay: required(group.pay) ?? '' })),
    principal: mapRule(deal.principal, replace),
    losses: mapRule(deal.losses, replace),
    collateralGroups: deal.collateralGroups?.map((group) => ({
      ...group,
      principal: mapRule(group.principal, replace),
      losses: mapRule(group.losses, replace),
    })),
  });
}

/** `balances` maps the names in notionals, and `holdings` those in exchangeables and assets. */
export function mapShares(deal: Deal, balances: (name: string) => string[], holdings = balances): Deal {
  return compact({
    ...deal,
    tranches: deal.tranches?.map((tranche) => ({ ...tranche, notional: mapKeys(tranche.notional, balances) })),
    exchangeables: deal.exchangeables?.map((each) => ({
      ...each,
      notional: mapKeys(each.notional, balances),
      from: mapKeys(each.from, holdings) ?? {},
    })),
    collateralGroups: deal.collateralGroups?.map((group) => ({ ...group, assets: mapKeys(group.assets, holdings) })),
  });
}

export function namesOf({
  tranches = [],
  groups = [],
  exchangeables = [],
  collateralGroups = [],
}: DealTerms): string[] {
  return [...tranches, ...groups, ...exchangeables, ...collateralGroups].map(({ name }) => name);
}

/** The first of the names that the deal does not use. */
export function unusedName(deal: DealTerms, nameAt: (index: number) => string): string {
  const names = namesOf(deal);
  let index = 0;
  while (names.includes(nameAt(index))) index++;
  return nameAt(index);
}
