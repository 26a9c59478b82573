// Changes that keep a deal's names and rules in step, on data that may be half typed.
import { payableNames } from '../../app/deal/check-rules.ts';
import type { Deal } from '../../app/deal/schema.ts';
import type { Rule } from '../../engine/mortgage/deal.ts';
import { COLLATERAL_NAMES, RESIDUAL } from '../../engine/mortgage/deal.ts';

type Rename = (name: string) => string | undefined;

/** A name that is mapped to nothing leaves the rule, and so does a list that it leaves empty. */
function mapRule(rule: Rule | undefined, rename: Rename): Rule | undefined {
  if (!rule || typeof rule !== 'object') return rule ? rename(rule) : rule;
  if ('toSchedule' in rule) {
    const toSchedule = rule.toSchedule && rename(rule.toSchedule);
    return toSchedule === undefined ? undefined : { toSchedule };
  }
  if ('split' in rule) {
    const split = rule.split.flatMap((branch) =>
      [mapRule(branch.to, rename) ?? []].flat().map((to) => ({ ...branch, to })),
    );
    return split.length ? { split } : undefined;
  }
  const [[form, branches]] = Object.entries(rule) as [string, Rule[]][];
  const kept = branches.flatMap((branch) => mapRule(branch, rename) ?? []);
  return kept.length ? ({ [form]: kept } as Rule) : undefined;
}

function mapKeys<Value>(record: Record<string, Value> | undefined, rename: Rename): Record<string, Value> | undefined {
  if (!record || typeof record !== 'object') return record;
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => [rename(name) ?? []].flat().map((renamed) => [renamed, value])),
  );
}

function mapReferences(deal: Deal, inRules: Rename, elsewhere = inRules): Deal {
  const mapped: Deal = {
    ...deal,
    tranches: deal.tranches?.map((tranche) => ({
      ...tranche,
      notional: mapKeys(tranche.notional, (name) => elsewhere(name) ?? name),
      accrualTo: tranche.accrualTo === undefined ? undefined : (mapRule(tranche.accrualTo, inRules) ?? ''),
    })),
    groups: deal.groups?.map(({ schedule, ...group }) => ({
      ...group,
      pay: mapRule(group.pay, inRules) ?? '',
      schedule: schedule && { ...schedule, after: schedule.after?.flatMap((name) => elsewhere(name) ?? []) },
    })),
    principal: mapRule(deal.principal, inRules),
    prices: mapKeys(deal.prices, elsewhere),
  };
  // This drops the fields that are undefined.
  return JSON.parse(JSON.stringify(mapped));
}

function namesOf({ tranches = [], groups = [] }: Deal): string[] {
  return [...tranches, ...groups].map(({ name }) => name);
}

/** References follow a name as soon as it is one of its own. */
export function followRename(deal: Deal, from: unknown, to: unknown): Deal | undefined {
  const names = namesOf(deal);
  if (!to || [...COLLATERAL_NAMES, RESIDUAL].includes(to as string) || names.filter((name) => name === to).length > 1)
    return undefined;
  return names.includes(from as string) ? deal : mapReferences(deal, (name) => (name === from ? (to as string) : name));
}

/** Takes out of the rules what can no longer be paid, and adds to the principal rule the classes that no rule pays. */
export function reconciled(given: Deal): Deal {
  const [payable, known] = [payableNames(given), [...namesOf(given), ...COLLATERAL_NAMES, RESIDUAL]];
  const deal = mapReferences(
    given,
    (name) => (payable.includes(name) ? name : undefined),
    (name) => (known.includes(name) ? name : undefined),
  );
  const { principal, tranches = [], groups = [] } = deal;
  const named = new Set<string>();
  for (const rule of [principal, ...groups.map(({ pay }) => pay)]) mapRule(rule, (name) => void named.add(name));
  const unpaid = tranches.map(({ name }) => name).filter((name) => payable.includes(name) && !named.has(name));
  if (!unpaid.length) return deal;
  const before = !principal
    ? []
    : typeof principal === 'object' && 'sequential' in principal
      ? principal.sequential
      : [principal];
  return { ...deal, principal: { sequential: [...before, ...unpaid] } };
}

export function unusedName(deal: Deal, nameAt: (index: number) => string): string {
  const names = namesOf(deal);
  let index = 0;
  while (names.includes(nameAt(index))) index++;
  return nameAt(index);
}

/** A total of balances that passes over any that are not yet numbers. */
export function typedTotal(items: { balance?: unknown }[] = []): number {
  return (
    Math.round(100 * items.reduce((total, { balance }) => total + (typeof balance === 'number' ? balance : 0), 0)) / 100
  );
}
