export interface CollateralLine {
  name?: string;
  balance: number;
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  factor?: number;
  /** Its collateral group, in a deal that has them. */
  group?: string;
  /** For the prepayment model: the guarantor, the average loan in dollars, and the note rate less the survey rate at origination. */
  program?: 'conventional' | 'ginnie';
  loanSize?: number;
  satoPct?: number;
}

export function monthsOf(collateral: CollateralLine[]): number {
  return Math.max(...collateral.map((line) => line.wamMonths));
}

/** The share of month k's opening balance that the level payment repays, with k from 0. */
export function scheduledShare({ wacPct, wamMonths }: CollateralLine, k: number): number {
  const [rate, left] = [wacPct / 1200, wamMonths - k];
  return left <= 1 ? 1 : rate > 1e-15 ? rate / Math.expm1(left * Math.log1p(rate)) : 1 / left;
}
