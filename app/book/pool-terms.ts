// A pool's terms from what its row and its description give, with the rest assumed.

import { InputError } from '../../engine/errors.ts';
import { LIMITS } from '../../engine/limits.ts';
import { monthsBetween } from '../../engine/market/dates.ts';
import type { Adjustable } from '../../engine/mortgage/collateral/line.ts';
import type { PrepaymentSpec } from '../../engine/mortgage/collateral/prepayment/model.ts';
import type { PassThroughPool } from '../../engine/mortgage/pools/pool.ts';
import { indexOfLeast } from '../../engine/numerics/arrays.ts';
import { actualDelay, PASS_THROUGH_PROGRAMS, type ProgramName } from '../deal/programs.ts';
import { compact } from '../deal/references.ts';
import { tidy } from '../import/table/cells.ts';
import { issuerOf } from './cusip.ts';
import { dateIn, isBlank, monthAloneIn, numberIn, termMonthsIn } from './row-values.ts';
import type { RowText } from './rows.ts';
import { tbaSettlement } from './tba.ts';
import { type PoolWords, programIn } from './words.ts';

export interface PoolTerms {
  program: ProgramName;
  couponPct: number;
  wacPct: number;
  wamMonths: number;
  ageMonths: number;
  termMonths: number;
  loanSize?: number;
  factor?: number;
  /** A TBA's. */
  settlement?: string;
}

export interface DescribedPool {
  pool: PassThroughPool;
  terms: PoolTerms;
  assumed: string[];
}

/** What is known on the book's date. */
export interface Today {
  asOf: string;
  prepayment?: PrepaymentSpec;
}

const TERMS = [360, 180, 240];
const ALL_TERMS = [120, 180, 240, 360];
/** A pool's maturity may be this long after its loans' term from its issue. */
const LATE_MONTHS = 3;
/** Loans of 15 and 20 years are made at about this much under the 30-year survey rate. */
const SAVINGS_PCT: Record<number, number> = { 180: 0.65, 240: 0.2 };
/** How far from the WAC the survey rate counts as being, for a date that the history does not reach. */
const UNKNOWN_GAP_PCT = 1;
const YOUNGEST_DELIVERED = 6;
/** Borrowers pay a little ahead, so a pool's WAM is this much under its term less its age. */
const CURTAILED_MONTHS = 2;

/** The survey rate by months ago, from today's at 0. */
function pastRates({ prepayment }: Today): number[] {
  const now = prepayment?.mortgageRatePct;
  return typeof now === 'number'
    ? [...([prepayment?.mortgageRateHistoryPct ?? []].flat() as number[]), now].reverse()
    : [];
}

/** The term whose origination date had a mortgage rate nearest the WAC. */
function likelyTerm(wamMonths: number, wacPct: number, today: Today): number {
  if (wamMonths > 362) return LIMITS.months;
  const [rates, fitting] = [pastRates(today), TERMS.filter((term) => term + CURTAILED_MONTHS >= wamMonths)];
  const gaps = fitting.map((term) => {
    const then = rates[Math.max(0, term - wamMonths) + 1];
    // With nothing to go by, the shortest term that fits leaves the least of the past to guess.
    return then === undefined ? UNKNOWN_GAP_PCT + term / 1e4 : Math.abs(then - (SAVINGS_PCT[term] ?? 0) - wacPct);
  });
  return fitting[indexOfLeast(gaps)];
}

/** Pools of a coupon were last made when the mortgage rate was last as low as their WAC. */
function likelyAge(wacPct: number, termMonths: number, today: Today): number {
  const rates = pastRates(today).slice(0, termMonths / 2);
  const made = rates.findIndex((pct) => pct - (SAVINGS_PCT[termMonths] ?? 0) <= wacPct + 0.25);
  return Math.max(YOUNGEST_DELIVERED, made < 0 ? indexOfLeast(rates) : made);
}

/** Ginnie Mae I pays on the 15th, and II on the 20th. Failing a date, the CUSIP's first characters are a guide. */
function likelyGinnie(row: RowText, words: Partial<PoolWords>): ProgramName {
  const day = (dateIn(row, 'maturity') ?? words.maturity)?.slice(8);
  const isFirst = day === '15' || (day !== '20' && /^362(?!02|2)/.test(row.cusip ?? ''));
  return isFirst ? 'ginnie-1' : 'ginnie-2';
}

/** Gold pools have the older CUSIPs, and numbers of one letter and five digits. */
function likelyConventional(
  { cusip = '' }: RowText,
  { poolNumber = '' }: Partial<PoolWords>,
  isFreddie: boolean,
): ProgramName {
  return isFreddie && (/^(312[89]|31335)/.test(cusip) || /^[A-Z]\d{5}$/.test(poolNumber)) ? 'gold' : 'umbs';
}

function programOf(row: RowText, words: Partial<PoolWords>, assumed: string[]): ProgramName {
  const typed = row.program?.trim().toLowerCase() ?? '';
  if (Object.hasOwn(PASS_THROUGH_PROGRAMS, typed)) return typed as ProgramName;
  const stated = isBlank(typed) ? undefined : programIn(typed);
  if (!isBlank(typed) && !stated && !words.kind)
    throw new InputError(
      `The program, "${row.program?.slice(0, 40)}", is not known. Write UMBS, Gold, Ginnie I or Ginnie II.`,
    );
  const [program, agency] = [stated?.program ?? words.program, stated?.agency ?? words.agency ?? issuerOf(row.cusip)];
  if (program || agency === 'fannie') return program ?? 'umbs';
  assumed.push('program');
  return agency === 'ginnie' ? likelyGinnie(row, words) : likelyConventional(row, words, agency === 'freddie');
}

function adjustableOf(row: RowText, assumed: string[]): Adjustable {
  const [marginPct, reset, every] = [numberIn(row, 'margin'), numberIn(row, 'reset'), numberIn(row, 'resetEvery')];
  if (marginPct === undefined || reset === undefined)
    throw new InputError('An adjustable pool, whose resets are not known. Add its Margin and Months to reset.');
  const resetEveryMonths = Math.round(every ?? 0) || 12;
  const named = /sofr/i.test(row.index ?? '') ? 'sofr' : /cmt|treas|1.?y/i.test(row.index ?? '') ? '1Y' : undefined;
  const [firstCap, periodicCapPct, capPct, floorPct] = (['firstCap', 'periodicCap', 'lifeCap', 'floor'] as const).map(
    (field) => numberIn(row, field),
  );
  assumed.push(...(named ? [] : ['index']), ...(every ? [] : ['resetEveryMonths']));
  if (periodicCapPct === undefined || !capPct) assumed.push('caps');
  return compact({
    index: named ?? (resetEveryMonths < 12 ? 'sofr' : '1Y'),
    marginPct,
    firstResetMonths: Math.round(reset),
    resetEveryMonths,
    firstCapPct: firstCap ?? periodicCapPct,
    periodicCapPct,
    capPct: capPct || undefined,
    floorPct,
  });
}

type Life = Pick<PoolTerms, 'wamMonths' | 'ageMonths' | 'termMonths'>;

function lifeOf(row: RowText, words: Partial<PoolWords>, wacPct: number, today: Today, assumed: string[]): Life {
  const isTba = words.kind === 'tba';
  // A TBA's dates are placeholders.
  const [maturity, issued] = isTba ? [] : [dateIn(row, 'maturity') ?? words.maturity, dateIn(row, 'issued')];
  const wam = numberIn(row, 'wam') ?? (maturity ? monthsBetween(today.asOf, maturity) : undefined);
  if (wam !== undefined && !(wam >= 0.5 && wam <= LIMITS.months))
    throw new InputError(
      wam < 1
        ? "The pool has matured by the book's date."
        : `The pool matures in more than ${LIMITS.months} months. Check its maturity.`,
    );
  const age = numberIn(row, 'age');
  // A pool may be made of older loans, so its own age is only the least that theirs can be.
  const leastAge = issued ? Math.max(0, monthsBetween(issued, today.asOf)) : undefined;
  // Modified loans run for up to 40 years, in pools that are still called 30-year ones.
  const isExtended = words.termYears === 30 && (wam ?? 0) > 372;
  const stated = termMonthsIn(row) ?? (isExtended ? undefined : words.termYears && 12 * words.termYears);
  function unstatedTerm(): number {
    if (wam === undefined) return 360;
    if (age !== undefined) return wam + age;
    if (leastAge === undefined) return likelyTerm(wam, wacPct, today);
    return ALL_TERMS.find((term) => term + LATE_MONTHS >= wam + leastAge) ?? LIMITS.months;
  }
  const termMonths = Math.round(stated || unstatedTerm());
  if (wam !== undefined && wam > termMonths + 12)
    throw new InputError(
      `The pool has ${Math.round(wam)} months left, which is more than its term of ${termMonths}. Correct one of them.`,
    );
  const unstatedAge = (): number =>
    wam === undefined ? (leastAge ?? likelyAge(wacPct, termMonths, today)) : Math.max(leastAge ?? 0, termMonths - wam);
  const ageMonths = Math.round(age ?? unstatedAge());
  const wamMonths = Math.round(wam ?? termMonths - ageMonths - (age === undefined ? CURTAILED_MONTHS : 0));
  if (wamMonths < 1) throw new InputError('The loans are older than their term. Correct the age, or give a WAM.');
  if (!stated && (wam === undefined || age === undefined)) assumed.push('termMonths');
  assumed.push(...(wam === undefined ? ['wamMonths'] : []), ...(age === undefined ? ['ageMonths'] : []));
  return { wamMonths, ageMonths, termMonths };
}

function settlementOf(
  row: RowText,
  words: Partial<PoolWords>,
  program: ProgramName,
  life: Life,
  { asOf }: Today,
  assumed: string[],
): string {
  const month = monthAloneIn(row.settlement);
  const given = month ? undefined : dateIn(row, 'settlement');
  if (given && (given < asOf || monthsBetween(asOf, given) > 12))
    throw new InputError(`The TBA's settlement, ${given}, is not within the year from the book's date. Correct it.`);
  if (!given) assumed.push('settlement');
  return given ?? tbaSettlement(asOf, program, life.termMonths / 12, month ?? words.month);
}

export function describedPool(row: RowText, words: Partial<PoolWords>, today: Today): DescribedPool {
  const assumed: string[] = [];
  const program = programOf(row, words, assumed);
  const { delay, program: guarantor, feePct } = PASS_THROUGH_PROGRAMS[program];
  const [couponPct, wac] = [numberIn(row, 'coupon') ?? words.couponPct, numberIn(row, 'wac')];
  if (!couponPct)
    throw new InputError('The pool has no coupon. Add a Coupon column, or put its agency file in the library.');
  if (wac !== undefined && wac < couponPct)
    throw new InputError(`The WAC, ${wac}%, is under the coupon, ${couponPct}%. Check that the two are not swapped.`);
  const [wacPct, loanSize, factor] = [
    wac ?? tidy(couponPct + feePct),
    numberIn(row, 'loanSize'),
    numberIn(row, 'factor'),
  ];
  if (factor === 0) throw new InputError('The pool has paid off: its factor is zero.');
  if (wac === undefined) assumed.push('wacPct');
  const life = lifeOf(row, words, wacPct, today, assumed);
  if (loanSize === undefined) assumed.push('loanSize');
  const settlement = words.kind === 'tba' ? settlementOf(row, words, program, life, today, assumed) : undefined;
  const line = compact({
    balance: 1,
    wacPct,
    netCouponPct: couponPct,
    wamMonths: life.wamMonths,
    ageMonths: life.ageMonths,
    program: guarantor,
    loanSize,
    factor,
    interestOnlyMonths: Math.round(numberIn(row, 'interestOnly') ?? 0) || undefined,
    adjustable:
      words.adjustable || numberIn(row, 'margin') || numberIn(row, 'reset') ? adjustableOf(row, assumed) : undefined,
  });
  if (settlement && life.wamMonths + monthsBetween(today.asOf, settlement) > LIMITS.months)
    throw new InputError(`The TBA would run for more than ${LIMITS.months} months. Shorten its WAM.`);
  return {
    pool: { line, delayDays: actualDelay(numberIn(row, 'delay') ?? delay), settlement: settlement ?? today.asOf },
    terms: compact({ program, couponPct, wacPct, ...life, loanSize, factor, settlement }),
    assumed,
  };
}
