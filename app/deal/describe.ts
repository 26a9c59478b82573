// A deal's terms in words.
import type { Floater, Rule, Schedule, Tranche } from '../../engine/mortgage/deal.ts';
import { plain } from '../report/format.ts';

function listed(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items[0];
}

export function ruleInWords(rule: Rule, nested = false): string {
  if (typeof rule === 'string') return rule;
  if ('toSchedule' in rule) return `${rule.toSchedule} down to its schedule`;
  const inner = (branch: Rule): string => ruleInWords(branch, true);
  let words: string;
  if ('sequential' in rule) words = rule.sequential.map(inner).join(', then ');
  else if ('proRata' in rule) words = `${listed(rule.proRata.map(inner))} pro rata`;
  else words = listed(rule.split.map(({ pct, to }) => `${plain(pct)}% to ${inner(to)}`));
  return nested ? `(${words})` : words;
}

export function scheduleInWords({ bandPsa, psa, balances, lockoutMonths, after }: Schedule): string {
  if (balances) return `Balances given for ${balances.length} months`;
  const speeds = bandPsa ? `PAC, ${bandPsa[0]} to ${bandPsa[1]} PSA` : `TAC, ${psa} PSA`;
  return [speeds, lockoutMonths && `locked out for ${lockoutMonths} months`, after?.length && `after ${listed(after)}`]
    .filter(Boolean)
    .join(', ');
}

function floaterInWords({ marginPct, multiplier = 1, floorPct = 0, capPct }: Floater): string {
  const index = Math.abs(multiplier) === 1 ? 'index' : `${plain(Math.abs(multiplier))} × index`;
  return `${plain(marginPct)}% ${multiplier < 0 ? '−' : '+'} ${index}, floor ${plain(floorPct)}%${capPct === undefined ? '' : `, cap ${plain(capPct)}%`}`;
}

export function couponInWords({ couponPct, floater }: Tranche): string {
  return floater ? floaterInWords(floater) : `${plain(couponPct as number)}%`;
}

export function kindInWords({ notional, accrualTo, couponPct, floater }: Tranche): string {
  if (notional)
    return `Interest only, on ${listed(Object.entries(notional).map(([name, pct]) => `${plain(pct)}% of ${name}`))}`;
  if (accrualTo !== undefined) return 'Accrual (Z)';
  if (floater) return (floater.multiplier ?? 1) < 0 ? 'Inverse floater' : 'Floater';
  return couponPct === 0 ? 'Principal only' : 'Fixed rate';
}
