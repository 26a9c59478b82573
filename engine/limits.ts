export const LIMITS = {
  months: 480,
  classes: 200,
  collateralLines: 500,
  ruleDepth: 32,
  /** Once groups are written out in full. Only rules that repeat a group at every level come near it. */
  waterfallSteps: 50_000,
  positions: 50_000,
  paths: 2 ** 30,
  replicates: 1024,
  dealBytes: 10 * 2 ** 20,
  tableBytes: 2 ** 30,
  workbookBytes: 500 * 2 ** 20,
} as const;
