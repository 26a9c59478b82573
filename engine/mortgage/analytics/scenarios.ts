// Moves of the zero curve, by name. A deal's sensitivities and a book's are all differences between these.

export const BUMP = 0.0025;
export const KEY_RATES = { '6M': 0.5, '2Y': 2, '5Y': 5, '10Y': 10, '20Y': 20, '30Y': 30 };
export const SHIFTS_BP = [-300, -200, -100, -50, 0, 50, 100, 200, 300];
export const BASE = '0 bp';

/** Basis points that are added to the zero rate at so many years. They are linear between those, and flat beyond. */
export interface Scenario {
  name: string;
  moves: [years: number, bp: number][];
}

/** The same for two that differ only in name. */
export function scenarioKey({ moves }: Scenario): string {
  return moves.join(' ');
}

/** As a decimal, by years. */
export function shiftOf({ moves }: Scenario): (years: number) => number {
  return (years) => {
    const next = moves.findIndex(([at]) => at > years);
    if (next <= 0) return moves[next ? moves.length - 1 : 0][1] / 1e4;
    const [[from, low], [to, high]] = [moves[next - 1], moves[next]];
    return (low + ((high - low) * (years - from)) / (to - from)) / 1e4;
  };
}

export function parallel(bp: number): Scenario {
  return { name: `${bp} bp`, moves: [[0, bp]] };
}

/** A steepening from two years to ten, about their midpoint. */
export function twist(bp: number): Scenario {
  return {
    name: `${bp < 0 ? 'Flatter' : 'Steeper'} by ${Math.abs(bp)} bp`,
    moves: [
      [2, -bp / 2],
      [10, bp / 2],
    ],
  };
}

/**
 * Key rate j is the effect of adding its triangle to those of the shorter keys. The last step of that is the parallel
 * shift, so the key rates add up to it even where the value is far from linear.
 */
export const KEY_SCENARIOS: Scenario[] = Object.entries(KEY_RATES).flatMap(([tenor, years], key) => {
  const next: number | undefined = Object.values(KEY_RATES)[key + 1];
  return [-1, 1].map((sign): Scenario => {
    const bp = sign * BUMP * 1e4;
    return {
      name: `${tenor} ${sign < 0 ? 'down' : 'up'}`,
      moves: next
        ? [
            [years, bp],
            [next, 0],
          ]
        : [[0, bp]],
    };
  });
});

/** The two that give the duration and the convexity. */
export const DURATION_SCENARIOS = KEY_SCENARIOS.slice(-2);
export const SHIFT_SCENARIOS = SHIFTS_BP.filter(Boolean).map(parallel);
export const BASE_SCENARIO = parallel(0);
