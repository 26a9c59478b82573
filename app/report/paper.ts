/** Widths in points. */
export const PAPERS = { letter: 612, a4: 595.28 };
export type Paper = keyof typeof PAPERS;
