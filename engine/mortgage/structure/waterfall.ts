// A month of a deal, compiled: interest, then accrual, then principal.
import { PoolRow } from '../../kernel/layout.ts';
import { Op } from '../../kernel/operations.ts';
import { range, sum } from '../../numerics/arrays.ts';
import {
  COLLATERAL_NAMES,
  type CollateralLine,
  type DealTerms,
  monthsOf,
  RESIDUAL,
  type Tranche,
  totalBalance,
} from '../deal.ts';
import { Program, payer, ZERO } from './payments.ts';
import { reachWithin } from './rules.ts';

export const POOL = { closing: PoolRow.Closing, opening: PoolRow.Opening, interest: PoolRow.Interest };
const RESIDUAL_ROW = 4;
const FIRST_CLASS_ROW = 5;

/** Something that can be valued, and the rows that hold its month. */
export interface Instrument {
  name: string;
  /** Its balance or notional at settlement. */
  face: number;
  /** Its interest is `coupon` times this row, which for a fixed coupon is its opening balance. */
  interest: number;
  coupon: number;
  opening: number;
  closing: number;
  /** Its balance is never paid. */
  notional: boolean;
}

export interface Waterfall {
  lines: CollateralLine[];
  months: number;
  /** Four of each for a step, as the kernel reads them. */
  codes: number[];
  weights: number[];
  rowCount: number;
  /** For each month: zero, then each group's scheduled balance. */
  schedules: Float64Array;
  floats: boolean;
  instruments: Instrument[];
}

function openMonth(program: Program, { floater }: Tranche, { opening, closing, interest }: Instrument): void {
  if (!floater) {
    program.emit(Op.Note, opening, closing);
    return;
  }
  const { marginPct, multiplier = 1, floorPct = 0, capPct = 1e9 } = floater;
  program.emit(
    Op.Floating,
    opening,
    closing,
    interest,
    marginPct / 1200,
    multiplier / 12,
    floorPct / 1200,
    capPct / 1200,
  );
}

/** `schedules` has the balances of each group, or nothing for a group with no schedule. */
export function compileWaterfall(
  deal: DealTerms,
  schedules: (Float64Array | undefined)[],
  withResidual: boolean,
): Waterfall {
  const { collateral, tranches = [], groups = [] } = deal;
  const pooled = totalBalance(collateral);
  const [whole, io, po] = COLLATERAL_NAMES.map(
    (name): Instrument => ({ name, face: pooled, ...POOL, coupon: 1, notional: false }),
  );
  const classes = tranches.map(({ name, balance, notional, couponPct }, i): Instrument => {
    const row = FIRST_CLASS_ROW + 3 * i;
    return {
      name,
      face: balance ?? 0,
      closing: row,
      opening: row + 1,
      interest: couponPct === undefined ? row + 2 : row + 1,
      coupon: couponPct === undefined ? 1 : couponPct / 1200,
      notional: notional !== undefined,
    };
  });
  const named = new Map([whole, ...classes].map((instrument) => [instrument.name, instrument]));
  const find = (name: string): Instrument => named.get(name) as Instrument;
  const program = new Program(FIRST_CLASS_ROW + 3 * classes.length);
  const pay = payer(program, groups, (name) => find(name).closing);
  const cash = program.scratch();

  for (const [i, tranche] of tranches.entries()) openMonth(program, tranche, classes[i]);
  if (withResidual) {
    program.total(
      [POOL.interest, ...classes.map((each) => each.interest)],
      [1, ...classes.map((each) => -each.coupon)],
      RESIDUAL_ROW,
    );
    program.emit(Op.Excess, RESIDUAL_ROW, ZERO, 0);
  }
  for (const [i, { accrualTo }] of tranches.entries()) {
    if (accrualTo === undefined) continue;
    program.total([classes[i].interest], [classes[i].coupon], cash);
    program.add(classes[i].closing, cash);
    pay({ sequential: [accrualTo, classes[i].name] }, cash);
  }
  if (deal.principal !== undefined) {
    // The balances may differ by up to a dollar, which is spread over the principal so that every class is retired.
    program.emit(Op.Fall, cash, POOL.opening, POOL.closing, totalBalance(tranches) / pooled);
    pay(deal.principal, cash);
  }
  const reach = reachWithin(groups);
  for (const [i, { notional }] of tranches.entries()) {
    if (!notional) continue;
    const parts = Object.entries(notional).flatMap(([name, pct]) =>
      reach(name).classes.map((each) => ({ of: find(each), share: pct / 100 })),
    );
    classes[i].face = sum(parts.map(({ of, share }) => of.face * share));
    program.total(
      parts.map(({ of }) => of.closing),
      parts.map(({ share }) => share),
      classes[i].closing,
    );
  }

  const months = monthsOf(collateral);
  const residual = withResidual ? [{ ...whole, name: RESIDUAL, interest: RESIDUAL_ROW, notional: true }] : [];
  return {
    lines: collateral,
    months,
    codes: program.steps.flatMap(({ op, rows }) => [op, ...rows]),
    weights: program.steps.flatMap(({ weights }) => range(4).map((i) => weights[i] ?? 0)),
    rowCount: program.rowCount,
    schedules: Float64Array.from(range(months).flatMap((k) => [0, ...schedules.map((balances) => balances?.[k] ?? 0)])),
    floats: tranches.some((tranche) => tranche.floater),
    instruments: [
      ...classes,
      ...residual,
      whole,
      { ...io, notional: true },
      { ...po, interest: POOL.opening, coupon: 0 },
    ],
  };
}
