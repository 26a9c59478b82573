import { type CurveSpec, tenorYears } from '../../engine/market/bootstrap.ts';
import { daysBetween } from '../../engine/market/dates.ts';
import { factorsOf, integralVariance } from '../../engine/market/rates/gaussian.ts';
import { RATE_MODELS } from '../../engine/market/rates/models.ts';
import { type CollateralLine, monthsOf } from '../../engine/mortgage/collateral/line.ts';
import { type DealTerms, type Group, totalBalance } from '../../engine/mortgage/deal.ts';
import { poolsOf } from '../../engine/mortgage/structure/ledger.ts';
import { reachWithin } from '../../engine/mortgage/structure/rules.ts';
import { sum } from '../../engine/numerics/arrays.ts';
import { placeholderWarnings } from './placeholder.ts';
import { programStating } from './programs.ts';
import { loanInWords } from './words/describe.ts';

const STALE_DAYS = 10;
const SHORT_YEARS = 5;
/** Beyond this variance of the log discount factor, rare paths carry much of the mean. */
const WILD_VARIANCE = 6;

/** A line may be this much older than the mortgage rate's history without a warning. */
const MONTHS_UNTOLD = 6;

/** Collateral is plainly older than its deal from this age, or below this factor. */
const SEASONED = { months: 30, factor: 0.85 };

export function delayWarning(days: number | undefined, whose = 'The payment delay'): string | undefined {
  const [program, actual] = programStating(days ?? 0) ?? [];
  return (
    program &&
    `${whose} of ${days} days looks like the stated delay of ${program}. Give the actual delay, which is ${actual}.`
  );
}

export function seasonedBandWarning(deal: DealTerms, { name, schedule }: Group): string | undefined {
  if (!schedule || schedule.balances) return undefined;
  const pool = poolsOf(deal).find(({ classes }) =>
    classes.some((each) => reachWithin(deal.groups)(name).classes.includes(each.name)),
  );
  if (!pool) return undefined;
  const { lines, classes } = pool;
  const average = (read: (line: CollateralLine) => number): number =>
    sum(lines.map((line) => line.balance * read(line))) / totalBalance(lines);
  const seasoned =
    classes.some(({ balance, originalBalance = balance }) => balance !== originalBalance) ||
    average((line) => line.ageMonths) >= SEASONED.months ||
    average((line) => line.factor ?? 1) < SEASONED.factor;
  return seasoned
    ? `The schedule of ${name} is built from today's collateral, which has seasoned. If the deal was issued earlier, this is not its schedule: enter it as issued and roll it forward, or type the scheduled balances.`
    : undefined;
}

/** Valid terms that are more often slips than meant. */
export function termWarnings(deal: DealTerms): string[] {
  const { paymentDelayDays, tranches = [], exchangeables = [], groups = [] } = deal;
  const warnings = [
    delayWarning(paymentDelayDays),
    ...[...tranches, ...exchangeables].map(({ name, delayDays }) => delayWarning(delayDays, `${name}'s delay`)),
    ...groups.map((group) => seasonedBandWarning(deal, group)),
  ];
  return [...lineWarnings(deal), ...warnings.filter((warning) => warning !== undefined)];
}

function lineWarnings({ collateral }: DealTerms): string[] {
  const above = collateral.findIndex((line) => line.netCouponPct > line.wacPct);
  const tiny = collateral.findIndex((line) => line.wacPct > 0 && line.wacPct < 0.2);
  return [
    ...(above < 0
      ? []
      : [
          `Collateral line ${above + 1} has a net coupon above its WAC, so it pays more interest than its loans do. Check that the two are not swapped.`,
        ]),
    ...(tiny < 0
      ? []
      : [
          `Collateral line ${tiny + 1} has a WAC of ${collateral[tiny].wacPct}%. Rates are in percent: write 6.5 for 6.5%.`,
        ]),
  ];
}

export function curveWarnings(deal: DealTerms, subject = 'deal'): string[] {
  const { curve, rateModel, settlement, collateral } = deal;
  if (!curve) return [];
  const model = rateModel && RATE_MODELS[rateModel.type];
  if (model?.curve)
    return [`${model.label} makes its own curve from its short and long rates, so the ${subject}'s curve is not used.`];
  return [
    ...placeholderWarnings(deal),
    ...curveFitWarnings(curve, settlement, monthsOf(collateral) / 12, 'settlement', subject),
  ];
}

/** For a curve that is used from `date` for `life` years. */
export function curveFitWarnings(
  curve: CurveSpec,
  date: string,
  life: number,
  dateName: string,
  subject: string,
): string[] {
  const gap = curve.date ? daysBetween(curve.date, date) : 0;
  const end =
    curve.type === 'flat' ? Number.POSITIVE_INFINITY : Math.max(...curve.points.map(({ tenor }) => tenorYears(tenor)));
  return [
    ...(Math.abs(gap) > STALE_DAYS
      ? [
          `The curve's date, ${curve.date}, is ${Math.abs(gap)} days ${gap > 0 ? 'before' : 'after'} ${dateName} on ${date}. It is used as the curve at ${dateName}.`,
        ]
      : []),
    ...(end < life - Math.min(SHORT_YEARS, life / 2)
      ? [
          `The curve ends at ${Number(end.toFixed(2))} years, and the ${subject} runs for ${life.toFixed(1)}. Its last forward rate is carried on.`,
        ]
      : []),
  ];
}

/** The agency model reads a line's burnout, its SATO and the media effect from the mortgage rates of its life. */
export function lacksHistory({ prepayment }: Pick<DealTerms, 'prepayment'>, { ageMonths }: CollateralLine): boolean {
  const months = [prepayment?.mortgageRateHistoryPct ?? []].flat().length;
  return prepayment?.type === 'agency' && ageMonths - months > MONTHS_UNTOLD;
}

/** `who` is the subject of the sentence, such as "Line 2 is". */
export function historyWarning({ prepayment }: Pick<DealTerms, 'prepayment'>, who: string): string {
  const months = [prepayment?.mortgageRateHistoryPct ?? []].flat().length;
  const gap = months
    ? `older than the ${months} months of mortgage-rate history, so earlier rates are taken as the first one`
    : "seasoned, and there is no mortgage-rate history, so past rates are taken as today's";
  return `${who} ${gap}. That can move an OAS by tens of basis points. Import the survey rate's history, on Curve and volatility or with --mortgage-rates.`;
}

export function historyWarnings(deal: DealTerms): string[] {
  const lines = deal.collateral.flatMap((line, i) => (lacksHistory(deal, line) ? line.name || String(i + 1) : []));
  const who =
    deal.collateral.length === 1
      ? 'The collateral is'
      : lines.length === 1
        ? `Line ${lines[0]} is`
        : `${lines.length} collateral lines are`;
  return lines.length ? [historyWarning(deal, who)] : [];
}

/** What the models cannot be trusted on, whatever the history. */
export function loanModelWarnings(deal: DealTerms): string[] {
  const unusual = deal.prepayment?.type === 'agency' && deal.collateral.some(loanInWords);
  const untested =
    'The agency model has no data on adjustable, interest-only or balloon loans. It prepays them as level-payment loans at their rate of the month.';
  return [...(unusual ? [untested] : []), ...volatilityWarnings(deal)];
}

export function modelWarnings(deal: DealTerms): string[] {
  return [...loanModelWarnings(deal), ...historyWarnings(deal)];
}

function volatilityWarnings({ rateModel, collateral }: DealTerms): string[] {
  if (!rateModel || rateModel.type === 'black-karasinski') return [];
  return integralVariance(factorsOf(rateModel), monthsOf(collateral) / 12) > WILD_VARIANCE
    ? [
        'The volatility is so high for this mean reversion that a few extreme paths carry much of the value. The error bars may be too narrow. Check that volatilityPct is a normal volatility: 1 is 100 bp a year.',
      ]
    : [];
}
