// Compiles payment rules to the kernel's steps.
import { InputError } from '../../errors.ts';
import { Op } from '../../kernel/operations.ts';
import { LIMITS } from '../../limits.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Group, Rule } from '../deal.ts';
import { reachWithin, retiresAll } from './rules.ts';

/** Row 0 is zero on every path. */
export const ZERO = 0;

export interface Step {
  op: Op;
  rows: [a: number, b: number, c: number];
  weights: number[];
}

export class Program {
  readonly steps: Step[] = [];
  /** The rows that it uses. Those from `free` on are scratch. */
  rowCount: number;

  constructor(private free: number) {
    this.rowCount = free;
  }

  emit(op: Op, a: number, b: number, c = 0, ...weights: number[]): Step {
    if (this.steps.length >= LIMITS.waterfallSteps) {
      throw new InputError(
        `principal: written out in full, the rules take more than ${LIMITS.waterfallSteps.toLocaleString('en-US')} steps a month. Nest fewer splits that repeat a class or hold a schedule.`,
      );
    }
    const step: Step = { op, rows: [a, b, c], weights };
    this.steps.push(step);
    return step;
  }

  scratch(): number {
    this.rowCount = Math.max(this.rowCount, this.free + 1);
    return this.free++;
  }

  /** Sets a row, by default a new one, to a weighted sum of others. */
  total(rows: number[], weights: number[] = [], out = this.scratch()): number {
    for (const [i, row] of rows.entries()) this.emit(i ? Op.Add : Op.Scale, out, row, 0, weights[i] ?? 1);
    return out;
  }

  add(to: number, row: number, weight = 1): void {
    this.emit(Op.Add, to, row, 0, weight);
  }

  /** Steps that are skipped when `row` is zero on every path. Their scratch rows are then free again. */
  unlessEmpty(row: number, write: () => void): void {
    const skip = this.emit(Op.SkipIfEmpty, row, ZERO);
    const [first, free] = [this.steps.length, this.free];
    write();
    skip.rows[2] = this.steps.length - first;
    this.free = free;
  }
}

/** Gives a function that writes the steps to pay the row `cash` by a rule, leaving in it what the rule cannot pay. */
export function payer(
  program: Program,
  groups: Group[],
  balanceRow: (name: string) => number,
): (rule: Rule, cash: number) => void {
  const reach = reachWithin(groups);
  const places = new Map(groups.map((group, i) => [group.name, i]));
  const owed = (rule: Rule): number => program.total(reach(rule).classes.map(balanceRow));

  function payShare(rule: Rule, share: number, cash: number): void {
    pay(rule, share);
    program.add(cash, share);
  }

  function toSchedule(name: string, cash: number): void {
    const excess = owed(name);
    program.emit(Op.Excess, excess, ZERO, (places.get(name) as number) + 1);
    program.emit(Op.Take, excess, cash);
    payShare(name, excess, cash);
  }

  function proRata(rule: { proRata: Rule[] }, cash: number): void {
    const shares = rule.proRata.map(owed);
    const whole = program.total(shares);
    const amount = program.total([whole]);
    program.emit(Op.Take, amount, cash);
    for (const share of shares) program.emit(Op.Share, share, amount, whole);
    for (const [i, branch] of rule.proRata.entries()) payShare(branch, shares[i], cash);
    // A class in two branches is counted in both, so one of them may find it already paid.
    if (!reach(rule).disjoint && retiresAll(reach(rule))) for (const branch of rule.proRata) pay(branch, cash);
  }

  function split(rule: { split: { pct: number; to: Rule }[] }, cash: number): void {
    const whole = sum(rule.split.map((branch) => branch.pct));
    const shares = rule.split.map(({ pct }) => program.total([cash], [pct / whole]));
    program.total([ZERO], [], cash);
    if (!reach(rule).plain) {
      for (const [i, { to }] of rule.split.entries()) payShare(to, shares[i], cash);
      for (const { to } of rule.split) pay(to, cash);
      return;
    }
    // Settling both rounds first lets each branch be written once, so nesting does not double the steps.
    const rounds = rule.split.map(({ to }, i) => {
      const room = owed(to);
      const taken = program.total([room]);
      program.emit(Op.Take, taken, shares[i]);
      program.add(cash, shares[i]);
      program.add(room, taken, -1);
      return { to, room, taken };
    });
    for (const { room, taken } of rounds) {
      program.emit(Op.Take, room, cash);
      program.add(taken, room);
    }
    for (const { to, taken } of rounds) payShare(to, taken, cash);
  }

  function pay(rule: Rule, cash: number): void {
    if (typeof rule === 'string') {
      const place = places.get(rule);
      if (place === undefined) program.emit(Op.Pay, balanceRow(rule), cash);
      else pay(groups[place].pay, cash);
    } else if ('sequential' in rule) for (const branch of rule.sequential) pay(branch, cash);
    else if ('toSchedule' in rule) program.unlessEmpty(cash, () => toSchedule(rule.toSchedule, cash));
    else if ('proRata' in rule) program.unlessEmpty(cash, () => proRata(rule, cash));
    else program.unlessEmpty(cash, () => split(rule, cash));
  }
  return pay;
}
