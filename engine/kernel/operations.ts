/** The waterfall's operations on rows a, b and c, with weight w. Both TypeScript and AssemblyScript read this file. */
export enum Op {
  /** a = w × b */
  Scale = 0,
  /** a += w × b */
  Add = 1,
  /** a = w × (b − c) */
  Fall = 2,
  /** Balance a and cash b both fall by the lesser of them. */
  Pay = 3,
  /** a becomes the lesser of a and b, and b falls by that. */
  Take = 4,
  /** a becomes what it has above this month's entry of schedule c. */
  Excess = 5,
  /** a = a × b / c */
  Share = 6,
  /** Balance b is noted in a, and in c its interest at a rate of w₀ + w₁ × index, within w₂ and w₃. */
  Floating = 7,
  /** Skips c steps if a is zero on every path. */
  SkipIfEmpty = 8,
  /** Balance b is noted in a, unless it has not changed since it was last noted. */
  Note = 9,
}
