// The records that the month loop reads, each a run of doubles. Both TypeScript and AssemblyScript read this file.

/** Addresses and counts that hold for every scenario. */
export enum Deal {
  Lines,
  LineCount,
  /** Seven rows: three of zeros, the driver, and three of scratch. */
  Work,
  Rows,
  Live,
  Codes,
  Weights,
  StepCount,
  Schedules,
  ScheduleCount,
  /** For each holding, the row numbers of its interest, opening balance and closing balance. */
  Holdings,
  /** For each holding, what its interest row is multiplied by. */
  Coupons,
  HoldingCount,
  /** By month and holding, the discount for its spread. */
  Spreads,
  PathWeights,
}

export enum Line {
  /** The address of its row. */
  Balance,
  Months,
  Age,
  Wac,
  Coupon,
  /** The pool factor for each unit of balance. */
  FactorPerUnit,
  /** The address of the share that the level payment leaves, by month. */
  Kept,
  /** Zero, or the address of three figures a month: a pair of rows to add the incentive to, and a weight for each. */
  Followed,
  Size,
}

export enum Scenario {
  Annual,
  Level,
  Swing,
  PerWac,
  RampMonths,
  Floor,
  Burnout,
  /** The address of a Month for each month. */
  Months,
}

export enum Month {
  Seasonal,
  /** The incentive is atan(shift + perWac × WAC + slope × row). There is none if the row's address is zero. */
  RateRow,
  RateSlope,
  RateShift,
  IndexRow,
  IndexScale,
  IndexShift,
  DiscountRow,
  DiscountScale,
  Size,
}

/** The pool writes these three rows of the waterfall's. */
export enum PoolRow {
  Closing = 1,
  Opening = 2,
  Interest = 3,
}
