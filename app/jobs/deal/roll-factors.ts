// Rolls a deal by actual factors. They tell what each pool's loans did, and may give the classes' balances outright.

import { InputError } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import type { CollateralLine } from '../../../engine/mortgage/collateral/line.ts';
import { cents, type Tranche, totalBalance } from '../../../engine/mortgage/deal.ts';
import { factorOf, type Ledger, ledgerOf, type Pool } from '../../../engine/mortgage/structure/ledger.ts';
import { asObserved, type Observed, observedSmm } from '../../../engine/mortgage/structure/observed.ts';
import { atSpeeds, type Cases } from '../../../engine/mortgage/structure/projection.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import type { Deal } from '../../deal/schema.ts';
import type { FactorRow } from '../../import/histories/factors.ts';
import { money, plain } from '../../report/format.ts';
import { advancedDeal } from './advanced.ts';
import { type DatedFactor, FACTOR_ROUNDING, type FactorSeries, factorSeries } from './factor-series.ts';

type Balances = Map<string, number>;

const originalOf = ({ balance = 0, originalBalance = balance }: Tranche): number => originalBalance;

function classBalance(tranche: Tranche, series: FactorSeries): number {
  const { name, balance = 0, accrualTo } = tranche;
  const accrues = accrualTo !== undefined;
  const { factor, row } = series.of(name, accrues).at(-1) as DatedFactor;
  const atSettlement = balance / originalOf(tranche);
  if (!accrues && factor > atSettlement + FACTOR_ROUNDING)
    throw new InputError(
      `Row ${row}: ${name}'s factor rises from ${plain(atSettlement)} to ${factor}, and only a Z bond's can. Check the row.`,
    );
  return factor * originalOf(tranche);
}

/** The balances of a pool's classes on the new date, if the table gives them. It must give all or none. */
function classBalances({ name, classes }: Pool, series: FactorSeries): Balances | undefined {
  const outstanding = classes.filter(({ balance }) => balance);
  const missing = outstanding.filter((each) => !series.has(each.name)).map((each) => each.name);
  if (missing.length === outstanding.length) return undefined;
  if (missing.length)
    throw new InputError(
      `There is no factor for ${missing.join(', ')}. Give one for every class of ${name === 'collateral' ? 'the deal' : name}, with 0 for any that is retired.`,
    );
  const balances = new Map(outstanding.map((each) => [each.name, classBalance(each, series)]));
  if (sum([...balances.values()]) > totalBalance(outstanding) * (1 + FACTOR_ROUNDING))
    throw new InputError(
      `These factors make the classes of ${name} larger than they were. Check the Z bonds' factors.`,
    );
  return balances;
}

/** `usualFactor` is theirs at settlement, unless the table has a row for that month. */
function observedLines(name: string, lines: CollateralLine[], usualFactor: number, series: FactorSeries): Observed {
  const factors = series.of(name);
  const [first] = factors;
  const atSettlement = first.months ? usualFactor : first.factor;
  if (first.factor > atSettlement + FACTOR_ROUNDING)
    throw new InputError(
      `Row ${first.row}: ${name}'s factor rises from ${plain(atSettlement)} at settlement to ${first.factor}. Check the row, or add one for the settlement month.`,
    );
  const later = factors.filter(({ months }) => months > 0);
  return { lines, left: later.map(({ months, factor }) => [months, atSettlement && factor / atSettlement]) };
}

/** What a pool's lines did, by the first that the table has of: its own factors, its classes', and its lines'. */
function observedPool(
  ledger: Ledger,
  pool: Pool,
  series: FactorSeries,
  months: number,
  balances?: Balances,
): Observed[] {
  const { name, lines, classes, assets } = pool;
  if (!lines.length) return [];
  if (series.has(name)) {
    // A pool that pays classes has a factor of 1 when they are issued, whatever its loans' own.
    const factor = classes.length ? totalBalance(classes) / sum(classes.map(originalOf)) : factorOf(ledger, name);
    return [observedLines(name, lines, factor, series)];
  }
  if (balances && !assets) return [{ lines, left: [[months, sum([...balances.values()]) / totalBalance(classes)]] }];
  if (lines.every((line) => series.has(line.name as string)))
    return lines.map((line) => observedLines(line.name as string, [line], line.factor || 1, series));
  throw new InputError(
    `There is no factor for ${name}. Give its own, one for each of its lines, or one for each of its classes.`,
  );
}

/** Printed factors leave the classes a few dollars from their collateral, and that much is spread over them. */
function withBalances(deal: Deal, pool: string, balances: Balances): Deal {
  const [given, pooled] = [sum([...balances.values()]), ledgerOf(deal).face(pool)];
  if (Math.abs(given - pooled) > 1 + 1e-6 * pooled)
    throw new InputError(
      `By these factors the classes of ${pool} add up to ${money(given)}, and its collateral to ${money(pooled)}. Check the factors.`,
    );
  const scaled = (name: string): number => cents(((balances.get(name) as number) * pooled) / (given || 1));
  const tranches = deal.tranches?.map((each) =>
    balances.has(each.name) ? { ...each, balance: scaled(each.name) } : each,
  );
  return { ...deal, tranches };
}

const STEADY_SPEED =
  "has no factor for some months, so its speed was taken as steady between those given. Scheduled classes depend on the path: give every month, or the classes' own factors.";
const NO_NEW_DEFAULTS =
  "Factors do not tell defaults from prepayments, so no loan is taken to have defaulted in these months. Enter any actual losses and foreclosures in the rolled deal's file.";

/** There is no deal if the factors pay it off. */
export function rolledByFactors(
  deal: Deal,
  factors: FactorRow[],
  to: string,
  rates: Pick<Cases, 'curve' | 'indexLevels'>,
): { deal?: Deal; warnings: string[] } {
  const [ledger, months] = [ledgerOf(deal), monthsBetween(deal.settlement, to)];
  const series = factorSeries(deal, ledger, factors, to);
  const pools = ledger.pools.map((pool) => {
    const balances = classBalances(pool, series);
    return { pool, balances, observed: observedPool(ledger, pool, series, months, balances) };
  });
  const smm = observedSmm(
    deal,
    pools.flatMap(({ observed }) => observed),
    rates,
  );
  let rolled = advancedDeal(deal, to, { ...atSpeeds('cpr', [0]), ...rates, smm }, asObserved(deal));
  // A pool that holds classes is as large as they are, so the pools behind it are settled first.
  const innermostFirst = [...pools].sort((a, b) => ledger.needs(a.pool.name).length - ledger.needs(b.pool.name).length);
  for (const { pool, balances } of innermostFirst)
    if (rolled && balances) rolled = withBalances(rolled, pool.name, balances);

  const scheduled = deal.groups?.some(({ schedule }) => schedule);
  const withGaps = pools.filter(
    ({ balances, observed }) => scheduled && !balances && observed.some(({ left }) => left.length < months),
  );
  const warnings = withGaps.map(({ pool }) => `${pool.name} ${STEADY_SPEED}`);
  return { deal: rolled, warnings: deal.defaults?.severityPct ? [...warnings, NO_NEW_DEFAULTS] : warnings };
}
