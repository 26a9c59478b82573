// Where a group's principal flows, as boxes: earlier to the left, shares and schedules one above another, area by balance.
import { type DealTerms, type Rule, type Tranche, totalBalance } from '../../engine/mortgage/deal.ts';
import type { Pool } from '../../engine/mortgage/structure/ledger.ts';
import { branchesOf, nameIn, reachWithin } from '../../engine/mortgage/structure/rules.ts';
import { sum } from '../../engine/numerics/arrays.ts';
import { short } from './format.ts';
import type { Box } from './model.ts';

/** A class is drawn as at least this share of its group, and more in a small group, so that its name fits. */
const LEAST_SHARE = 0.035;

export function flowBoxes(deal: DealTerms, { principal, classes }: Pool): Box[] {
  const reach = reachWithin(deal.groups);
  const least = Math.max(LEAST_SHARE, 0.7 / (classes.length + 1)) * totalBalance(classes) || 1;
  const trancheOf = (name: string): Tranche => classes.find((each) => each.name === name) as Tranche;
  const boxes: Box[] = [];

  /** `left` holds the classes that no earlier step has drawn. */
  function draw(rule: Rule, left: string[], area: Omit<Box, 'label' | 'detail' | 'colour'>, scheduled: boolean): void {
    const name = nameIn(rule);
    const group = deal.groups?.find((each) => each.name === name);
    if (group) draw(group.pay, left, area, scheduled || name !== rule);
    else if (name !== undefined) {
      const { balance = 0, accrualTo, floater } = trancheOf(name);
      const colour = accrualTo !== undefined ? 3 : floater ? 1 : scheduled ? 2 : 0;
      boxes.push({ ...area, label: name, detail: `${short(balance / 1e6)} mm`, colour });
    } else {
      let rest = left;
      const parts = branchesOf(rule).flatMap((branch) => {
        const own = rest.filter((each) => reach(branch).classes.includes(each));
        rest = rest.filter((each) => !own.includes(each));
        return own.length
          ? [{ branch, own, size: sum(own.map((each) => Math.max(least, trancheOf(each).balance ?? 0))) }]
          : [];
      });
      const room = { ...area };
      let whole = sum(parts.map(({ size }) => size));
      for (const { branch, own, size } of parts) {
        const stacked =
          !Object.hasOwn(rule as object, 'sequential') || (typeof branch === 'object' && 'toSchedule' in branch);
        const [along, length] = stacked ? (['y', 'height'] as const) : (['x', 'width'] as const);
        const taken = (room[length] * size) / whole;
        draw(branch, own, { ...room, [length]: taken }, scheduled);
        room[along] += taken;
        room[length] -= taken;
        whole -= size;
      }
    }
  }
  if (principal !== undefined)
    draw(
      principal,
      classes.map(({ name }) => name),
      { x: 0, y: 0, width: 1, height: 1 },
      false,
    );
  return boxes;
}

export const FLOW_KEY =
  'Paid from left to right, and together from top to bottom. Green is scheduled, orange floats and pink accrues.';
