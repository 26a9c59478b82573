import type { DealTerms, Group, Rule } from '../deal.ts';

export function branchesOf(rule: Rule): Rule[] {
  if (typeof rule === 'string' || 'toSchedule' in rule) return [];
  if ('split' in rule) return rule.split.map((branch) => branch.to);
  if ('shifting' in rule) return [rule.shifting.senior, rule.shifting.subordinate];
  if ('if' in rule) return [rule.if.pay, ...(rule.if.otherwise === undefined ? [] : [rule.if.otherwise])];
  return 'sequential' in rule ? rule.sequential : rule.proRata;
}

/** The same form of rule, with other branches. */
export function withBranches(rule: Rule, branches: Rule[]): Rule {
  if (typeof rule === 'string' || 'toSchedule' in rule) return rule;
  const [first, second] = branches;
  if ('split' in rule) return { split: rule.split.map((branch, i) => ({ ...branch, to: branches[i] })) };
  if ('shifting' in rule) return { shifting: { ...rule.shifting, senior: first, subordinate: second } };
  if ('if' in rule) return { if: { ...rule.if, pay: first, otherwise: second } };
  return 'sequential' in rule ? { sequential: branches } : { proRata: branches };
}

/** Whether a rule, or one within it, has this form. Groups are not looked into. */
export function hasForm(rule: Rule | undefined, form: string): boolean {
  return typeof rule === 'object' && (form in rule || branchesOf(rule).some((branch) => hasForm(branch, form)));
}

export function rulesOf({
  principal,
  groups = [],
  tranches = [],
  collateralGroups = [],
}: DealTerms): (Rule | undefined)[] {
  return [
    principal,
    ...groups.map(({ pay }) => pay),
    ...tranches.map(({ accrualTo }) => accrualTo),
    ...collateralGroups.map((group) => group.principal),
  ];
}

/** The class or group that a rule names, if it names one. */
export function nameIn(rule: Rule): string | undefined {
  return typeof rule === 'string' ? rule : 'toSchedule' in rule ? rule.toSchedule : undefined;
}

export interface Reach {
  /** Every class that the rule can pay. */
  classes: string[];
  /** Those that are sure to be paid off before the rule hands any cash back. */
  retired: Set<string>;
  /** No class can be reached by two ways. */
  disjoint: boolean;
  /** It takes cash up to its classes' balance, and two payments to it do what their sum would. */
  plain: boolean;
  depth: number;
}

export function retiresAll({ classes, retired }: Reach): boolean {
  return classes.length === retired.size;
}

/** For groups that do not contain themselves. */
export function reachWithin(groups: Group[] = []): (rule: Rule) => Reach {
  const rules = new Map(groups.map((group) => [group.name, group.pay]));
  const known = new Map<Rule, Reach>();

  function find(rule: Rule): Reach {
    const name = nameIn(rule);
    if (name !== undefined) {
      const pay = rules.get(name);
      if (pay === undefined)
        return { classes: [name], retired: new Set([name]), disjoint: true, plain: true, depth: 0 };
      return name === rule ? reach(pay) : { ...reach(pay), retired: new Set(), plain: false };
    }
    const branches = branchesOf(rule).map(reach);
    const listed = branches.flatMap((branch) => branch.classes);
    const classes = [...new Set(listed)];
    const disjoint = classes.length === listed.length;
    // Pro rata hands back what a scheduled branch leaves, though the others may have room for it.
    const leaks = typeof rule === 'object' && 'proRata' in rule && !branches.every(retiresAll);
    const chooses = typeof rule === 'object' && 'if' in rule;
    const retired = leaks ? [] : branches.flatMap((branch) => [...branch.retired]);
    const eitherWay = (each: string): boolean => branches.filter((branch) => branch.retired.has(each)).length === 2;
    return {
      classes,
      retired: new Set(chooses ? retired.filter(eitherWay) : retired),
      disjoint,
      plain: !chooses && disjoint && branches.every((branch) => branch.plain),
      depth: 1 + branches.reduce((deepest, branch) => Math.max(deepest, branch.depth), 0),
    };
  }

  function reach(rule: Rule): Reach {
    if (!known.has(rule)) known.set(rule, find(rule));
    return known.get(rule) as Reach;
  }
  return reach;
}
