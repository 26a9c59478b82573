// The six kinds of position, and what a row that names no file says that it is.

import { InputError } from '../../engine/errors.ts';
import type { FuturesTerms } from '../../engine/futures/contract.ts';
import { STANDARD_CONTRACTS, standardContract } from '../../engine/futures/standard.ts';
import type { Curve } from '../../engine/market/curve.ts';
import { monthsBetween, splitDate, yearsBetween } from '../../engine/market/dates.ts';
import { parSwapPct, type Swap } from '../../engine/market/swap.ts';
import type { Treasury } from '../../engine/market/treasury.ts';
import type { PassThroughPool } from '../../engine/mortgage/pools/pool.ts';
import { PASS_THROUGH_PROGRAMS } from '../deal/programs.ts';
import type { Deal } from '../deal/schema.ts';
import { money, plain } from '../report/format.ts';
import { issuerOf } from './cusip.ts';
import { describedPool, type PoolTerms, type Today } from './pool-terms.ts';
import { dateIn, isBlank, numberIn } from './row-values.ts';
import type { RowText } from './rows.ts';
import { tbaOfCusip } from './tba.ts';
import { DEBENTURE, FLOATING_TREASURY } from './words/not-valued.ts';
import { type Described, type PoolWords, REMIC, readWords } from './words.ts';

export const KINDS = { pool: 'Pool', tba: 'TBA', class: 'Class', bond: 'Treasury', swap: 'Swap', future: 'Future' };
export type SecurityKind = keyof typeof KINDS;

export type Security =
  | { kind: 'class'; deal: Deal; file: string; name: string }
  | { kind: 'pool' | 'tba'; pool: PassThroughPool }
  | { kind: 'bond'; bond: Treasury }
  | { kind: 'swap'; swap: Swap }
  /** The spreads are its deliverables', over the curve. Once it has been delivered, it keeps the value of its last day. */
  | { kind: 'future'; contract: FuturesTerms; spreads?: number[]; valuedOn?: string };

export interface Identified {
  security: Security;
  description: string;
  terms?: Partial<PoolTerms> & { maturity?: string };
  /** The names of the terms that were not given. */
  assumed: string[];
  /** Its words make it a short position. */
  short?: boolean;
}

export interface Setting extends Today {
  /** It throws if the book has none. */
  curve(): Curve;
}

const LONGEST_YEARS = 50;
const UNKNOWN =
  'Not recognised as a pool, TBA, Treasury, swap or future. If it is a pool, add its Program and Coupon, and its WAM or Maturity.';
const NOT_IN_LIBRARY =
  "Not in the library, and the row gives no terms. Add the agency's monthly file to the library, or the pool's Coupon and Maturity.";
const AGENCY_ALONE =
  "An agency's security that is not described as a pool. If it is one, add its Program; if it is a REMIC class, put its deal in the library.";

export function vintageOf(ageMonths: number, asOf: string): number {
  const { year, month } = splitDate(asOf);
  return Math.floor(year + (month - 1 - ageMonths) / 12);
}

export function identifiedPool(row: RowText, words: Partial<PoolWords>, today: Today): Identified {
  const { pool, terms, assumed } = describedPool(row, words, today);
  const years = pool.line.adjustable ? 'ARM' : `${5 * Math.max(2, Math.round(terms.termMonths / 60))}-year`;
  const named = `${PASS_THROUGH_PROGRAMS[terms.program].label} ${years} ${plain(terms.couponPct)}%`;
  const description = terms.settlement
    ? `${named} TBA, ${terms.settlement}`
    : `${named} of ${vintageOf(terms.ageMonths, today.asOf)}`;
  return { security: { kind: terms.settlement ? 'tba' : 'pool', pool }, description, terms, assumed };
}

function yearsTo(maturity: string, asOf: string, what: string): number {
  if (maturity <= asOf) throw new InputError(`The ${what} has matured by the book's date.`);
  if (monthsBetween(asOf, maturity) > 12 * LONGEST_YEARS)
    throw new InputError(`The ${what} matures in over ${LONGEST_YEARS} years. Check its maturity.`);
  return Math.max(1 / 360, yearsBetween(asOf, maturity));
}

/** Treasuries' coupons are in eighths, which iShares rounds: 3.88 is 3.875. */
function inEighths(couponPct: number): number {
  const nearest = Math.round(8 * couponPct) / 8;
  return Math.abs(couponPct - nearest) < 0.0051 ? nearest : couponPct;
}

function treasuryOf(row: RowText, words: Partial<Treasury>, { asOf }: Today): Identified {
  const isBill = /^9127/.test(row.cusip ?? '');
  const couponPct = numberIn(row, 'coupon') ?? words.couponPct ?? (isBill ? 0 : undefined);
  const maturity = dateIn(row, 'maturity') ?? words.maturity;
  if (couponPct === undefined || !maturity)
    throw new InputError(
      'A Treasury needs its coupon and maturity. Write it as T 4.25 11/15/34, or add those columns.',
    );
  yearsTo(maturity, asOf, 'Treasury');
  const bond = { couponPct: inEighths(couponPct), maturity };
  return {
    security: { kind: 'bond', bond },
    description: `Treasury ${plain(bond.couponPct)}% ${maturity}`,
    terms: bond,
    assumed: [],
  };
}

function swapOf(row: RowText, words: Described & { kind: 'swap' }, setting: Setting): Identified {
  const maturity = dateIn(row, 'maturity') ?? words.maturity;
  const years = maturity ? yearsTo(maturity, setting.asOf, 'swap') : words.years;
  if (!years || years > LONGEST_YEARS)
    throw new InputError(`A swap needs a tenor of up to ${LONGEST_YEARS} years. Write it as Swap 10Y 4.07.`);
  const given = numberIn(row, 'coupon') ?? words.ratePct;
  const ratePct = given ?? parSwapPct(setting.curve(), years);
  return {
    security: { kind: 'swap', swap: { years, ratePct } },
    description: `SOFR swap, ${plain(Number(years.toFixed(2)))} years at ${money(ratePct, 3)}%`,
    terms: { couponPct: ratePct, maturity },
    assumed: given === undefined ? ['couponPct'] : [],
    short: words.pays,
  };
}

function futureOf({ code, month }: Described & { kind: 'future' }, setting: Setting): Identified {
  const contract = standardContract(code, setting.asOf, setting.curve(), month);
  return {
    security: { kind: 'future', contract },
    description: `${STANDARD_CONTRACTS[code].label} future, ${contract.delivery.slice(0, 7)}`,
    assumed: ['basket'],
  };
}

const has = (row: RowText, fields: (keyof RowText)[]): boolean => fields.some((field) => !isBlank(row[field]));

/** A company, or a private issuer's series and class. */
const OTHER_ISSUER = /\b(corp\w*|inc|co|ltd|llc|plc|trust|(19|20)\d\d-\w+ \w+)\b/i;
/** No name, `A`, `P1` or `Pool 7`. */
const LABEL = /^(|[a-z]|\d+|[a-z]\S*\d\S*|.*\b(pool|mbs|pass.?thr\w+|seasoned)\b.*)$/i;
const OTHER_SECTORS =
  /\b(corp(orates?)?|muni\w*|equit\w*|stocks?|industrials?|utilit\w*|financial\w*|sovereigns?|non.?agency|asset.backed|abs(?!.mbs)|clo)\b/i;
/** TBAs trade up to about this many months ahead. */
const FURTHEST_TBA_MONTHS = 6;

/** Other bonds have a coupon and a maturity too, so something more must show that the row is of mortgages. */
function seemsPool(row: RowText, words: PoolWords | undefined): boolean {
  const name = row.name?.trim() ?? '';
  const isAgencys = ['fannie', 'freddie', 'ginnie'].includes(issuerOf(row.cusip) ?? '');
  if (!words && !isAgencys && !row.program && OTHER_ISSUER.test(name)) return false;
  const isLabel = !words && !row.cusip && LABEL.test(name);
  const hasProgram = !!row.program && readWords(`${row.program} pool`)?.kind === 'pool' && !row.type;
  const isTyped = /pass.?thr|^(agency )?r?mbs$|pool/i.test(row.type ?? '') && (!!words || !row.cusip);
  // REMIC classes mature later in the month, and debentures seldom on its first day.
  const maturesAsPool = !!words && !!(dateIn(row, 'maturity') ?? words.maturity)?.endsWith('-01');
  const hasLoans = has(row, ['wam', 'wac', 'age', 'loanSize']);
  return hasLoans || isAgencys || isLabel || hasProgram || isTyped || maturesAsPool;
}

/** With no CUSIP and nothing to name one pool, `FNCL 5.5` and `FNCL 5.5 2/25` are TBAs, and `FNCL 5.5 7/53` is not. */
function isTba(row: RowText, words: PoolWords | undefined, asOf: string): boolean {
  if (!words?.generic || row.cusip || row.pool || has(row, ['wam'])) return false;
  if (!words.maturity) return words.kind === 'ticker' && !has(row, ['maturity']);
  const monthsAhead = monthsBetween(asOf, words.maturity);
  return !!words.month && monthsAhead >= 0 && monthsAhead <= FURTHEST_TBA_MONTHS;
}

function poolOf(row: RowText, words: PoolWords | undefined, setting: Setting): Identified {
  const [issuer, floats] = [issuerOf(row.cusip), /float|adjust|variable|\barm\b/i.test(row.type ?? '')];
  const own = { ...words, adjustable: words?.adjustable || floats };
  if (isTba(row, words, setting.asOf)) own.kind = 'tba';
  if (issuer === 'remic') throw new InputError(REMIC);
  if (issuer === 'debenture' && own.kind !== 'pool') throw new InputError(DEBENTURE);
  if (own.kind && own.kind !== 'agency') return identifiedPool(row, own, setting);
  if (OTHER_SECTORS.test(row.type ?? '')) throw new InputError('Not issued by the Treasury or an agency.');
  if (!has(row, ['coupon', 'wam', 'wac']) && words?.couponPct === undefined)
    throw new InputError(issuer || row.pool ? NOT_IN_LIBRARY : UNKNOWN);
  if (!seemsPool(row, words)) throw new InputError(words ? AGENCY_ALONE : UNKNOWN);
  if (!has(row, ['wam', 'maturity', 'age']) && !words?.maturity)
    throw new InputError('The pool has no WAM or maturity. Add one of them.');
  return identifiedPool(row, own, setting);
}

/** A column of types can rule a row out, or say what a row with no description is. */
function wordsOf({ name = '', type = '', cusip }: RowText): Described | undefined {
  const [named, typed, tba] = [readWords(name), readWords(type), tbaOfCusip(cusip)];
  if (tba) return { ...tba, termYears: tba.termYears ?? (named as PoolWords | undefined)?.termYears };
  // Funds and custodians file bills, and iShares its futures too, under cash.
  const isFiledAsCash = /\bcash\b/i.test(type) && (named?.kind === 'bond' || /deriv/i.test(type));
  if (typed?.kind === 'other' && !isFiledAsCash) return typed;
  if (issuerOf(cusip) === 'treasury') return named ?? (typed?.kind === 'bond' ? typed : { kind: 'bond' });
  if (/\bTBA\b/i.test(type) || (!named && typed?.kind !== 'bond')) return readWords(`${name} ${type}`);
  // AT&T's ticker is T too, and other governments' bonds are filed as Treasuries.
  const namesAnother = !named && /[a-z]{3}/i.test(name) && !/^(u\.?s\b|united states)/i.test(name);
  const isOthers = !!cusip || OTHER_SECTORS.test(type) || namesAnother;
  return (named ?? typed)?.kind === 'bond' && isOthers ? undefined : (named ?? typed);
}

/** It throws the reason if the row cannot be valued. Its CUSIP, if it has one, is a valid one. */
export function identify(row: RowText, setting: Setting): Identified {
  const words = wordsOf(row);
  if (words?.kind === 'other') throw new InputError(words.reason);
  if (words?.kind === 'bond') {
    if (/float|variable|\bfrn/i.test(row.type ?? '')) throw new InputError(FLOATING_TREASURY);
    return treasuryOf(row, words, setting);
  }
  if (words?.kind === 'swap') return swapOf(row, words, setting);
  return words?.kind === 'future' ? futureOf(words, setting) : poolOf(row, words, setting);
}
