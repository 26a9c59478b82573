// Common structures, sized to fit the deal's collateral.

import type { Defaults } from '../../engine/mortgage/collateral/defaults.ts';
import { cents, type DealTerms, type Tranche, totalBalance } from '../../engine/mortgage/deal.ts';
import { surePrincipal } from '../../engine/mortgage/structure/schedules.ts';
import { sum } from '../../engine/numerics/arrays.ts';

type Structure = Pick<DealTerms, 'tranches' | 'groups' | 'principal' | 'losses' | 'defaults'>;

export interface Template {
  label: string;
  build(deal: DealTerms): Structure;
}

/** A starting point, for the user to replace with a view of their own. */
export const USUAL_DEFAULTS: Defaults = { type: 'cdr', cdrPct: 0.5, severityPct: 30, lagMonths: 12, advanced: true };
const PAC_BAND = [100, 300];
/** The floater is this many times the size of its inverse. */
const LEVERAGE = 3;
const FLOATER_MARGIN_PCT = 0.5;

/** The lowest net coupon, which the collateral can pay however its lines prepay. */
function couponOf({ collateral }: DealTerms): number {
  return Math.min(...collateral.map((line) => line.netCouponPct));
}

/** Classes of round sizes, with the last taking what is left. */
function sized(deal: DealTerms, shares: Record<string, number>, last: string): Tranche[] {
  const whole = totalBalance(deal.collateral);
  const lot = 10 ** Math.max(-2, Math.floor(Math.log10(whole)) - 3);
  const classes = Object.entries(shares).map(([name, share]) => ({
    name,
    balance: cents(Math.max(1, Math.floor((whole * share) / lot + 1e-9)) * lot),
  }));
  return [...classes, { name: last, balance: cents(whole - totalBalance(classes)) }].map((each) => ({
    ...each,
    couponPct: couponOf(deal),
  }));
}

function pacAndSupport(deal: DealTerms): Structure {
  const share = Math.min(0.95, sum(surePrincipal(deal, PAC_BAND)) / totalBalance(deal.collateral));
  return {
    tranches: sized(deal, { PA: share / 2, PB: share / 2 }, 'S'),
    groups: [{ name: 'PAC', pay: { sequential: ['PA', 'PB'] }, schedule: { bandPsa: PAC_BAND } }],
    principal: { sequential: [{ toSchedule: 'PAC' }, 'S', 'PAC'] },
  };
}

/** The two coupons average to the collateral's at every index level: each one's cap is where the other's reaches zero. */
function floaterAndInverse(deal: DealTerms): Structure {
  const whole = totalBalance(deal.collateral);
  const pooled = (LEVERAGE + 1) * couponOf(deal);
  const marginPct = Math.min(FLOATER_MARGIN_PCT, couponOf(deal));
  const rounded = (pct: number): number => Number(pct.toFixed(8));
  const inverse = cents(whole / (LEVERAGE + 1));
  const strike = rounded(pooled - LEVERAGE * marginPct);
  return {
    tranches: [
      {
        name: 'F',
        balance: cents(whole - inverse),
        delayDays: 0,
        floater: { index: 'sofr', marginPct, floorPct: marginPct, capPct: rounded(pooled / LEVERAGE) },
      },
      {
        name: 'S',
        balance: inverse,
        delayDays: 0,
        floater: { index: 'sofr', marginPct: strike, multiplier: -LEVERAGE, capPct: strike },
      },
    ],
    principal: { proRata: ['F', 'S'] },
  };
}

function withZ(deal: DealTerms): Structure {
  const [a, b, c, z] = sized(deal, { A: 0.4, B: 0.25, C: 0.2 }, 'Z');
  return {
    tranches: [a, b, c, { ...z, accrualTo: { sequential: ['A', 'B', 'C'] } }],
    principal: { sequential: ['A', 'B', 'C', 'Z'] },
  };
}

function seniorAndSubordinate(deal: DealTerms): Structure {
  return {
    tranches: sized(deal, { A: 0.93, M: 0.05 }, 'B'),
    principal: {
      shifting: {
        senior: 'A',
        subordinate: { proRata: ['M', 'B'] },
        shiftPct: [100, 100, 100, 100, 100, 70, 60, 40, 20, 0],
      },
    },
    losses: { sequential: ['B', 'M', 'A'] },
    defaults: deal.defaults ?? USUAL_DEFAULTS,
  };
}

export const TEMPLATES: Template[] = [
  {
    label: 'Sequential',
    build: (deal) => ({
      tranches: sized(deal, { A: 0.4, B: 0.25, C: 0.2 }, 'D'),
      principal: { sequential: ['A', 'B', 'C', 'D'] },
    }),
  },
  { label: 'PAC/support', build: pacAndSupport },
  { label: 'Floater/inverse', build: floaterAndInverse },
  { label: 'Z bond', build: withZ },
  { label: 'Senior/subordinate', build: seniorAndSubordinate },
];
