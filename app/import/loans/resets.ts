// An adjustable-rate loan's index, margin, resets and caps.

import { LIMITS } from '../../../engine/limits.ts';
import type { Adjustable } from '../../../engine/mortgage/collateral/line.ts';
import { isError, isMissing, readNumber, tidy } from '../table/cells.ts';
import { VOCABULARY } from '../vocabulary.ts';
import type { Tape, TapeField } from './fields.ts';

export const ARM = 'Adjustable-rate (ARM)';

/** `5/1` is fixed for five years and then reset yearly, and `7/6` every six months. */
const HYBRID = /\b(\d\d?)\/([16])\b(?!\/)/;
const CAPS = /\b([\d.]+)\/([\d.]+)\/([\d.]+)\b/;
const CAP_FIELDS = ['firstCap', 'periodicCap', 'lifeCap', 'floor'] as const;
const FREQUENCIES: [word: RegExp, months: number][] = [
  [/^semi/i, 6],
  [/^(annual|year)/i, 12],
  [/^month/i, 1],
];
/** Agencies write 77.777 or 99.999 for a figure that does not apply. */
const MOST_PCT = 50;

function indexOf(tape: Tape, named: string, every: number): Adjustable['index'] {
  if (/sofr/i.test(named)) return 'sofr';
  if (/cmt|treas|\b1.?y/i.test(named) && !/libor|\b([2-9]|10).?y|\b[136].?m/i.test(named)) return '1Y';
  tape.warn(
    'Some adjustable-rate loans name no index, or one other than SOFR and the one-year Treasury. Those that reset more often than yearly were put on SOFR, and the rest on the one-year rate.',
  );
  return every < 12 ? 'sofr' : '1Y';
}

/** A row's rates in percent. One that is left out is undefined. */
type Rates = (field: TapeField) => number | undefined;

const known = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
const headingOf = ({ headings, columns }: Tape, field: TapeField): string => headings[columns[field] ?? -1] ?? '';

function ratesIn(tape: Tape, cells: string[], rateScale: number): Rates {
  return (field) => {
    const cell = tape.text(cells, field);
    const scale = cell.includes('%') ? 1 : /bp/i.test(headingOf(tape, field)) ? 0.01 : rateScale;
    const pct = tidy(scale * (readNumber(cell) ?? -1));
    return pct >= 0 && pct < MOST_PCT ? pct : undefined;
  };
}

function monthsBetweenResets(tape: Tape, cells: string[], words: string): number | undefined {
  const [stated, named] = [tape.months(cells, 'resetEvery'), tape.text(cells, 'resetEvery')];
  const hybrid = HYBRID.exec(words)?.[2];
  if (stated) return Math.round(stated);
  return FREQUENCIES.find(([word]) => word.test(named))?.[1] ?? (hybrid ? (hybrid === '1' ? 12 : 6) : undefined);
}

/** Negative once the fixed period is over. No hybrid is fixed for under a year, and Freddie Mac gives the period in years. */
function fixedMonthsLeft(tape: Tape, cells: string[], words: string, every: number, age: number): number | undefined {
  const stated = tape.months(cells, 'fixedPeriod');
  const inYears = stated <= 10 && !/month|year/i.test(headingOf(tape, 'fixedPeriod')) && stated !== every;
  return known(((inYears ? 12 * stated : stated) || 12 * Number(HYBRID.exec(words)?.[1])) - age);
}

/** A reset's date needs the tape's own, which is asked for only if nothing else tells the months. */
function monthsToReset(tape: Tape, cells: string[], fixedLeft: number | undefined): number | undefined {
  const byDate = (): number | undefined =>
    tape.dated || fixedLeft === undefined ? known(tape.monthsUntil(cells, 'resetDate')) : undefined;
  return known(tape.months(cells, 'monthsToReset')) ?? byDate() ?? fixedLeft;
}

/** A life cap is either the highest rate, or the most that the rate may rise from its first. No such rise is over 6 points. */
function ceilingOf(life: number, heading: string, wacPct: number, firstRatePct: number): number | undefined {
  const isCeiling = /ceiling|max/i.test(heading) || (life > 6 && life >= wacPct && !/\bup\b/i.test(heading));
  return isCeiling ? life || undefined : Math.min(MOST_PCT, firstRatePct + life);
}

type Caps = Pick<Adjustable, 'firstCapPct' | 'periodicCapPct' | 'capPct' | 'floorPct'>;

/** A blank cap is no cap, so a cell that cannot be read must not pass for one. */
function capsOf(tape: Tape, cells: string[], pct: Rates, wacPct: number, hasReset: boolean): Caps | string {
  for (const field of CAP_FIELDS) {
    const cell = tape.text(cells, field);
    if (isError(cell) || !(isMissing(cell) || (readNumber(cell) ?? -1) >= 0))
      return `${ARM}, with a ${VOCABULARY[field].label} that is not usable: ${cell.slice(0, 30)}`;
  }
  if (isError(tape.text(cells, 'caps'))) return `${ARM}, with a cap structure that is not usable`;
  const structure = CAPS.exec(tape.text(cells, 'caps'))?.slice(1).map(Number) ?? [];
  const [first, periodic, life, floorPct] = CAP_FIELDS.map(
    (field, i) => pct(field) ?? (structure[i] < MOST_PCT ? structure[i] : undefined),
  );
  const capPct =
    life === undefined ? life : ceilingOf(life, headingOf(tape, 'lifeCap'), wacPct, pct('originalRate') || wacPct);
  if (capPct !== undefined && (capPct < wacPct - 1e-9 || (floorPct ?? 0) > capPct))
    return `${ARM}, with a life cap below its rate or its floor`;
  if (!structure.length) tape.beforeAssuming([...CAP_FIELDS]);
  if ((first ?? periodic ?? capPct) === undefined)
    tape.warn('Some adjustable-rate loans give no caps, and were taken to have none.');
  else if (periodic === undefined || capPct === undefined)
    tape.warn(`Some adjustable-rate loans give no ${capPct ? 'periodic' : 'life'} cap, and were taken to have none.`);
  return { firstCapPct: hasReset ? periodic : (first ?? periodic), periodicCapPct: periodic, capPct, floorPct };
}

/** `rateScale` turns the tape's rates into percent. */
export function adjustableOf(
  tape: Tape,
  cells: string[],
  words: string,
  { wacPct, ageMonths }: { wacPct: number; ageMonths: number },
  rateScale: number,
): Adjustable | string {
  const pct = ratesIn(tape, cells, rateScale);
  const [marginPct, every = 0] = [pct('margin'), monthsBetweenResets(tape, cells, words)];
  if (marginPct === undefined) return `${ARM}, with no usable margin`;
  if (every < 1 || every > LIMITS.months) return `${ARM}, with no months between resets`;
  const fixedLeft = fixedMonthsLeft(tape, cells, words, every, ageMonths);
  const next = monthsToReset(tape, cells, fixedLeft);
  if (next === undefined || next > LIMITS.months) return `${ARM}, with no next reset`;
  // The next reset is not the first if the fixed period ends well before it. The two are often counted a month apart.
  const hasReset = next < 0 || (fixedLeft !== undefined && fixedLeft < next - every / 2 - 1);
  const caps = capsOf(tape, cells, pct, wacPct, hasReset);
  if (typeof caps === 'string') return caps;
  return {
    index: indexOf(tape, `${tape.text(cells, 'index')}|${words}`, every),
    marginPct,
    firstResetMonths: next < 0 ? ((next % every) + every) % every : next,
    resetEveryMonths: every,
    ...caps,
  };
}
