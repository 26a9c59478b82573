// An adjustable-rate loan's index, margin, resets and caps.

import { LIMITS } from '../../../engine/limits.ts';
import type { Adjustable } from '../../../engine/mortgage/collateral/line.ts';
import { readNumber } from '../table/cells.ts';
import { firstKnown, type Tape, type TapeField } from './fields.ts';

export const ARM = 'Adjustable-rate (ARM)';

/** `5/1` is fixed for five years and then reset yearly, and `7/6` every six months. */
const HYBRID = /\b(\d\d?)\/([16])\b(?!\/)/;
const CAPS = /\b([\d.]+)\/([\d.]+)\/([\d.]+)\b/;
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

/** `rateScale` turns the tape's rates into percent. */
export function adjustableOf(
  tape: Tape,
  cells: string[],
  words: string,
  { wacPct, ageMonths }: { wacPct: number; ageMonths: number },
  rateScale: number,
): Adjustable | string {
  const heading = (field: TapeField): string => tape.headings[tape.columns[field] ?? -1] ?? '';
  const pct = (field: TapeField): number => {
    const cell = tape.text(cells, field);
    const scale = cell.includes('%') ? 1 : /bp/i.test(heading(field)) ? 0.01 : rateScale;
    const value = scale * (readNumber(cell) ?? Number.NaN);
    return value >= 0 && value < MOST_PCT ? value : Number.NaN;
  };
  const marginPct = pct('margin');
  if (Number.isNaN(marginPct)) return `${ARM}, with no usable margin`;

  const [, fixedYears, period] = HYBRID.exec(words) ?? [];
  const frequency = tape.text(cells, 'resetEvery');
  const resetEveryMonths = Math.round(
    firstKnown(
      () => tape.months(cells, 'resetEvery') || Number.NaN,
      () =>
        /^semi/i.test(frequency)
          ? 6
          : /^(annual|year)/i.test(frequency)
            ? 12
            : /^month/i.test(frequency)
              ? 1
              : Number.NaN,
      () => (period === '1' ? 12 : Number(period)),
    ),
  );
  if (!(resetEveryMonths >= 1 && resetEveryMonths <= LIMITS.months)) return `${ARM}, with no months between resets`;

  // No hybrid is fixed for under a year, and Freddie Mac gives the period in years.
  const stated = tape.months(cells, 'fixedPeriod');
  const inYears = stated <= 10 && !/month|year/i.test(heading('fixedPeriod')) && stated !== resetEveryMonths;
  const fixedLeft = ((inYears ? 12 * stated : stated) || 12 * Number(fixedYears)) - ageMonths;
  const next = firstKnown(
    () => tape.months(cells, 'monthsToReset'),
    () => (tape.dated || Number.isNaN(fixedLeft) ? tape.monthsUntil(cells, 'resetDate') : Number.NaN),
    () => fixedLeft,
  );
  if (!(next <= LIMITS.months)) return `${ARM}, with no next reset`;
  const hasReset = next < 0 || fixedLeft < next - resetEveryMonths / 2 - 1;

  const structure = CAPS.exec(tape.text(cells, 'caps'))?.slice(1).map(Number) ?? [];
  const [first, periodic, life] = (['firstCap', 'periodicCap', 'lifeCap'] as const).map((field, i) =>
    firstKnown(
      () => pct(field),
      () => (structure[i] < MOST_PCT ? structure[i] : Number.NaN),
    ),
  );
  // A life cap is either the highest rate, or the most that the rate may rise from its first.
  const isCeiling =
    /ceiling|max/i.test(heading('lifeCap')) || (life > 6 && life >= wacPct && !/\bup\b/i.test(heading('lifeCap')));
  const capPct = isCeiling ? life || Number.NaN : Math.min(MOST_PCT, (pct('originalRate') || wacPct) + life);
  const floorPct = pct('floor');
  if (capPct < wacPct - 1e-9 || floorPct > capPct) return `${ARM}, with a life cap below its rate or its floor`;
  if ([first, periodic, capPct].every(Number.isNaN))
    tape.warn('Some adjustable-rate loans give no caps, and were taken to have none.');
  const given = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
  return {
    index: indexOf(tape, `${tape.text(cells, 'index')}|${words}`, resetEveryMonths),
    marginPct,
    firstResetMonths: next < 0 ? ((next % resetEveryMonths) + resetEveryMonths) % resetEveryMonths : next,
    resetEveryMonths,
    firstCapPct: given(hasReset ? periodic : first) ?? given(periodic),
    periodicCapPct: given(periodic),
    capPct: given(capPct),
    floorPct: given(floorPct),
  };
}
