import { parallel, type Scenario, twist } from '../../../engine/mortgage/analytics/scenarios.ts';

export interface ShockMoves {
  /** In basis points. */
  shifts?: number[];
  /** Steepenings from two years to ten, about their midpoint. */
  twists?: number[];
}

export const USUAL_MOVES = { shifts: [-300, -200, -100, 0, 100, 200, 300], twists: [-50, 50] };
/** The bank test's. */
export const TESTED = [-300, 0, 300].map(parallel);

/** `lives` are all of them, with those that the test needs. */
export function shockScenarios({
  shifts = USUAL_MOVES.shifts,
  twists = USUAL_MOVES.twists,
}: ShockMoves): Record<'shifts' | 'twists' | 'lives', Scenario[]> {
  const own = { shifts: shifts.map(parallel), twists: twists.filter(Boolean).map(twist) };
  const all = [...own.shifts, ...own.twists, ...TESTED];
  return { ...own, lives: all.filter(({ name }, i) => all.findIndex((each) => each.name === name) === i) };
}
