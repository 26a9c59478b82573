// Payment rules, as formulas.

import { InputError, inDigits } from '../../errors.ts';
import { add, max, min, mul, select, shareOf, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { State } from '../../lanes/memory.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { LIMITS } from '../../limits.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Condition, Group, Rule, Shifting } from '../deal.ts';
import { branchesOf, reachWithin, retiresAll } from './rules.ts';

/** Pays `cash` by a rule, and gives what the rule cannot place. */
export type Pay = (rule: Rule, cash: Lanes) => Lanes;

export interface Accounts {
  /** What a class is owed. A payment lowers it. */
  owed(name: string): State;
  /** A group's scheduled balance after this month. */
  scheduled(group: string): Lanes;
  /** A number of the rules, read from memory so that editing it leaves the code as it was. */
  given(value: number): Lanes;
  /** The share of a shifting rule's cash that goes to its seniors. */
  seniorShare(rule: Shifting): Lanes;
  /** A mask. */
  holds(condition: Condition): Lanes;
}

export function payer(groups: Group[], { owed, scheduled, given, seniorShare, holds }: Accounts): Pay {
  const reach = reachWithin(groups);
  const rules = new Map(groups.map((group) => [group.name, group.pay]));
  let steps = 0;

  function account(name: string): State {
    if (++steps > LIMITS.waterfallSteps) {
      throw new InputError(
        `principal: written out in full, the rules take more than ${inDigits(LIMITS.waterfallSteps)} steps a month. Nest fewer splits that repeat a class or hold a schedule.`,
      );
    }
    return owed(name);
  }

  const owedBy = (rule: Rule): Lanes => sumOf(reach(rule).classes, (name) => account(name).value);
  const inTurn = (branches: Rule[], cash: Lanes): Lanes =>
    branches.reduce<Lanes>((left, rule) => pay(rule, left), cash);

  function toClass(name: string, cash: Lanes): Lanes {
    const balance = account(name);
    const before = balance.value;
    const paid = min(before, cash);
    balance.value = sub(before, paid);
    return sub(cash, paid);
  }

  /** Offers a rule part of the cash, and gives the rest with whatever it hands back. */
  function offer(rule: Rule, part: Lanes, cash: Lanes): Lanes {
    const [rest, back] = [sub(cash, part), pay(rule, part)];
    // A plain rule takes all that its classes are owed, and no part is more than that.
    return reach(rule).plain ? rest : add(rest, back);
  }

  function toSchedule(name: string, cash: Lanes): Lanes {
    return offer(name, min(cash, max(0, sub(owedBy(name), scheduled(name)))), cash);
  }

  function proRata(rule: { proRata: Rule[] }, cash: Lanes): Lanes {
    const sizes = rule.proRata.map(owedBy);
    const whole = sumOf(sizes, (size) => size);
    const amount = min(cash, whole);
    const share = shareOf(amount, whole);
    const left = rule.proRata.reduce<Lanes>(
      (rest, branch, i) => {
        const back = pay(branch, mul(sizes[i], share));
        return reach(rule).plain ? rest : add(rest, back);
      },
      sub(cash, amount),
    );
    // A class in two branches is counted in both, so one of them may find it already paid.
    return !reach(rule).disjoint && retiresAll(reach(rule)) ? inTurn(rule.proRata, left) : left;
  }

  /** Each branch is offered its share, and what is left is then offered to the branches in order. */
  function inShares(rule: Rule, branches: Rule[], shares: Lanes[]): Lanes {
    if (!reach(rule).plain)
      return inTurn(
        branches,
        sumOf(branches, (branch, i) => pay(branch, shares[i])),
      );
    // Settling both rounds first lets each branch be written once, so nesting does not double the steps.
    const rooms = branches.map(owedBy);
    const firsts = rooms.map((room, i) => min(room, shares[i]));
    return branches.reduce<Lanes>(
      (left, branch, i) => {
        const second = min(left, sub(rooms[i], firsts[i]));
        pay(branch, add(firsts[i], second));
        return sub(left, second);
      },
      sumOf(shares, (share, i) => sub(share, firsts[i])),
    );
  }

  function pay(rule: Rule, cash: Lanes): Lanes {
    if (typeof rule === 'string') return rules.has(rule) ? pay(rules.get(rule) as Rule, cash) : toClass(rule, cash);
    if ('sequential' in rule) return inTurn(rule.sequential, cash);
    if ('toSchedule' in rule) return toSchedule(rule.toSchedule, cash);
    if ('proRata' in rule) return proRata(rule, cash);
    if ('shifting' in rule) {
      const senior = mul(cash, seniorShare(rule.shifting));
      return inShares(rule, branchesOf(rule), [senior, sub(cash, senior)]);
    }
    if ('if' in rule) {
      const chosen = select(holds(rule.if), cash, 0);
      const [back, rest] = [pay(rule.if.pay, chosen), sub(cash, chosen)];
      return add(back, rule.if.otherwise === undefined ? rest : pay(rule.if.otherwise, rest));
    }
    const whole = sum(rule.split.map(({ pct }) => pct));
    return inShares(
      rule,
      branchesOf(rule),
      rule.split.map(({ pct }) => mul(cash, given(pct / whole))),
    );
  }
  return pay;
}
