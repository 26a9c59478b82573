// Commands that make two classes of one. Each keeps the principal, the interest and the losses whole.

import { InputError } from '../../engine/errors.ts';
import { FASTEST_PSA } from '../../engine/mortgage/collateral/prepayment/psa.ts';
import { cents, type Group, type Rule, type Schedule, type Tranche } from '../../engine/mortgage/deal.ts';
import { reachWithin } from '../../engine/mortgage/structure/rules.ts';
import { buildSchedules, surePrincipal } from '../../engine/mortgage/structure/schedules.ts';
import { resolveStructure } from '../../engine/mortgage/structure/structure.ts';
import { sum } from '../../engine/numerics/arrays.ts';
import { tidy } from '../import/table/cells.ts';
import { refuse } from '../issues.ts';
import { money } from '../report/format.ts';
import { dealIssues } from './check.ts';
import { inOldestFormat } from './format.ts';
import { compact, mapKeys, mapRule, mapRules, mapShares, unusedName } from './references.ts';
import type { Deal } from './schema.ts';

interface Made {
  /** The first keeps the class's place. */
  classes: Tranche[];
  /** What pays them principal, in the class's place. */
  rule: Rule;
  group?: Group;
}

export interface Restructuring {
  label: string;
  /** What it asks for, and where each starts for a class. */
  asks: { label: string; usual(tranche: Tranche): number }[];
  make(deal: Deal, tranche: Tranche & { balance: number }, answers: number[]): Made;
}

function nameLike(deal: Deal, stem: string): string {
  return unusedName(deal, (i) => (i ? `${stem}${i + 1}` : stem));
}

function refuseUnless(sound: boolean, message: string): void {
  if (!sound) throw new InputError(message);
}

function fixedCoupon({ name, couponPct }: Tranche): number {
  refuseUnless(!!couponPct, `${name} has no fixed coupon to divide. Choose a fixed-rate class.`);
  return couponPct as number;
}

function floaterAndInverse(deal: Deal, tranche: Tranche & { balance: number }, [marginBp, capPct]: number[]): Made {
  const [coupon, marginPct, { name, balance }] = [fixedCoupon(tranche), marginBp / 100, tranche];
  refuseUnless(
    capPct > coupon,
    `The cap must be above ${name}'s coupon of ${coupon}%. For a cap at the coupon, type the floater and an inverse IO in the table.`,
  );
  refuseUnless(marginPct >= 0 && marginPct < coupon, `The margin must be from 0 to under ${100 * coupon} bp.`);
  // The floater reaches its cap where the inverse reaches zero.
  const size = cents((balance * coupon) / capPct);
  const leverage = size / (balance - size);
  const strike = tidy(Number(((balance * coupon - size * marginPct) / (balance - size)).toFixed(9)));
  const [floater, inverse] = ['F', 'S'].map((letter) => nameLike(deal, letter + name));
  const classes: Tranche[] = [
    { name: floater, balance: size, delayDays: 0, floater: { index: 'sofr', marginPct, floorPct: marginPct, capPct } },
    {
      name: inverse,
      balance: cents(balance - size),
      delayDays: 0,
      floater: { index: 'sofr', marginPct: strike, multiplier: -Number(leverage.toFixed(9)), capPct: strike },
    },
  ];
  return { classes, rule: { proRata: [floater, inverse] } };
}

function stripped(deal: Deal, tranche: Tranche, [lower]: number[]): Made {
  const [coupon, { name }] = [fixedCoupon(tranche), tranche];
  refuseUnless(lower >= 0 && lower < coupon, `The new coupon must be from 0 to under ${name}'s ${coupon}%.`);
  const io = {
    name: nameLike(deal, `${name}I`),
    notional: { [name]: tidy(100 * (1 - lower / coupon)) },
    couponPct: coupon,
    delayDays: tranche.delayDays,
  };
  return { classes: [{ ...tranche, couponPct: lower }, io], rule: name };
}

function inTwo(tranche: Tranche & { balance: number }, first: number, names: string[]): Tranche[] {
  const { cusip: _, ...terms } = tranche;
  return [first, cents(tranche.balance - first)].map((balance, i) => ({ ...terms, name: names[i], balance }));
}

function cut(deal: Deal, tranche: Tranche & { balance: number }, [first]: number[]): Made {
  refuseUnless(
    first >= 0.01 && first < tranche.balance,
    `The first class must be smaller than ${tranche.name}'s ${money(tranche.balance)}, and above 0.`,
  );
  const names = ['A', 'B'].map((letter) => nameLike(deal, tranche.name + letter));
  return { classes: inTwo(tranche, first, names), rule: { sequential: names } };
}

/** The largest PAC that the class's own principal can keep on schedule at both speeds. */
function pacAndSupport(deal: Deal, tranche: Tranche & { balance: number }, bandPsa: number[]): Made {
  const { name, balance } = tranche;
  refuseUnless(
    bandPsa[0] >= 0 && bandPsa[0] < bandPsa[1] && bandPsa[1] <= FASTEST_PSA,
    'A band needs two speeds, the slower first.',
  );
  const { schedules } = resolveStructure(deal).waterfall;
  const sure = surePrincipal(deal, bandPsa, name, schedules).map((paid) => Math.max(0, paid));
  const size = Math.floor(sum(sure));
  refuseUnless(
    size >= 1 && size < balance - 1,
    `${name} is ${size < 1 ? 'paid in different months at the two speeds, so no PAC fits in it' : 'already stable over that band'}. Change the band.`,
  );
  const [pac, support, groupName] = [`P${name}`, `S${name}`, `${name} PAC`].map((stem) => nameLike(deal, stem));
  let left = size;
  const balances = [...sure].map((paid) => {
    left = Math.max(0, left - paid);
    return cents(left);
  });
  const made = (schedule: Schedule): Made => ({
    classes: inTwo(tranche, size, [pac, support]),
    group: { name: groupName, pay: pac, schedule },
    rule: { sequential: [{ toSchedule: groupName }, support, groupName] },
  });
  // A band says the same as the balances when the class takes all the cash that reaches its part of the rules.
  const banded = buildSchedules(applied(deal, tranche, made({ bandPsa }))).at(-1) as Float64Array;
  return made(
    banded.every((each, k) => Math.abs(each - balances[k]) < 1)
      ? { bandPsa }
      : { balances: balances.slice(0, balances.indexOf(0) + 1 || undefined) },
  );
}

export const RESTRUCTURINGS: Record<string, Restructuring> = {
  floater: {
    label: 'Split into a floater and an inverse',
    asks: [
      { label: 'Margin over SOFR (bp)', usual: () => 100 },
      { label: "Floater's cap (%)", usual: ({ couponPct = 5 }) => couponPct + 2 },
    ],
    make: floaterAndInverse,
  },
  strip: {
    label: 'Strip to a lower coupon and an IO',
    asks: [{ label: 'New coupon (%)', usual: ({ couponPct = 1 }) => Math.max(0, couponPct - 1) }],
    make: stripped,
  },
  cut: {
    label: 'Cut in sequence',
    asks: [{ label: "First class's balance", usual: ({ balance = 0 }) => Math.round(balance / 2) }],
    make: cut,
  },
  pac: {
    label: 'Size a PAC and its support',
    asks: [
      { label: 'From (PSA)', usual: () => 100 },
      { label: 'To (PSA)', usual: () => 300 },
    ],
    make: pacAndSupport,
  },
};

/** The pieces share the class's losses and shortfalls pro rata, whichever is paid first. */
function withLossesShared(deal: Deal, name: string, pieces: string[]): Pick<Deal, 'losses' | 'collateralGroups'> {
  const reach = reachWithin(deal.groups);
  function shared(each: string): Rule | undefined {
    if (each === name) return { proRata: pieces };
    // A group's rule is about to change for principal, so a losses rule that names the group takes a copy.
    const group = deal.groups?.find((own) => own.name === each && reach(each).classes.includes(name));
    return group ? mapRule(group.pay, shared) : each;
  }
  return {
    losses: mapRule(deal.losses, shared),
    collateralGroups: deal.collateralGroups?.map((group) => ({ ...group, losses: mapRule(group.losses, shared) })),
  };
}

function applied(deal: Deal, { name, balance = 0, originalBalance }: Tranche, { classes, rule, group }: Made): Deal {
  const namesOf = (parts: Tranche[]): string[] => parts.map((part) => part.name);
  const instead = (parts: Tranche[]) => (each: string) => (each === name ? namesOf(parts) : [each]);
  const sharing = { ...deal, ...withLossesShared(deal, name, namesOf(classes)) };
  const mapped = mapShares(
    rule === name ? sharing : mapRules(sharing, (each) => (each === name ? rule : each)),
    instead(classes.filter(({ notional }) => !notional)),
    instead(classes),
  );
  // The pieces keep the class's factor.
  const pieces = classes.map((piece) => ({
    ...piece,
    originalBalance: originalBalance && piece.balance && cents((originalBalance * piece.balance) / balance),
  }));
  return inOldestFormat(
    compact({
      ...mapped,
      tranches: mapped.tranches?.flatMap((each) => (each.name === name ? pieces : each)),
      groups: group ? [...(mapped.groups ?? []), group] : mapped.groups,
      prices: mapKeys(deal.prices, (each) => (each === name ? [] : [each])),
    }),
  );
}

export function restructured(deal: Deal, command: string, name: string, answers: number[]): Deal {
  refuse(dealIssues(deal));
  const tranche = deal.tranches?.find((each) => each.name === name) as Tranche & { balance: number };
  refuseUnless(
    !!tranche?.balance && tranche.accrualTo === undefined,
    `${name} cannot be divided. Choose a class that has a balance and is not a Z bond.`,
  );
  refuseUnless(answers.every(Number.isFinite), 'Give a number in each field.');
  return applied(deal, tranche, RESTRUCTURINGS[command].make(deal, tranche, answers));
}
