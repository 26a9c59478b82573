// A loan's remaining term and age, from whichever of its terms and dates the tape has.

import { LIMITS } from '../../../engine/limits.ts';
import { unusable } from '../table/cells.ts';
import { inYears, type Tape, type TapeField } from './fields.ts';

export interface Terms {
  wamMonths: number;
  ageMonths: number;
}

type Months = (cells: string[]) => number;

/** A loan is a month old in the month of its first payment. */
function ageFromDates({ has, monthsUntil }: Tape): Months | undefined {
  if (has('firstPaymentDate')) return (cells) => 1 - monthsUntil(cells, 'firstPaymentDate');
  return has('originationDate') ? (cells) => -monthsUntil(cells, 'originationDate') : undefined;
}

export function termReader(tape: Tape): (cells: string[]) => Terms | string {
  const { headings, columns, sample, has, text, months, warn } = tape;
  const from = (field: TapeField): Months | undefined => (has(field) ? (cells) => months(cells, field) : undefined);
  const term = from('originalTerm');
  let [remaining, age] = [from('remainingTerm'), from('age')];
  let source: TapeField = remaining ? 'remainingTerm' : 'originalTerm';
  const heading = headings[columns[source] ?? -1];
  if (heading && !inYears(heading) && sample.every(({ cells }) => !(months(cells, source) > 40)))
    warn(`"${heading}" was read as months. If it holds years, put "(years)" in its heading.`);

  const seasoned = has('balance');
  if (seasoned && !remaining && !(term && age) && has('maturityDate')) {
    source = 'maturityDate';
    remaining = (cells) => tape.monthsUntil(cells, 'maturityDate');
  }
  if (seasoned && !age && !(term && remaining) && (!remaining || tape.dated)) age = ageFromDates(tape);
  if (!seasoned) warn('The tape has original terms only, so the loans are taken as new, at their original balances.');
  else if (!age && !(term && remaining)) {
    tape.beforeAssuming(['age']);
    warn(
      `The tape gives no loan age, so the loans are taken as new.${ageFromDates(tape) ? ' Give the date of its balances, and its dates will give their ages.' : ''}`,
    );
  }
  const ageSource = (['age', 'firstPaymentDate', 'originationDate'] as const).find(has) ?? 'age';

  return (cells) => {
    const original = term?.(cells) ?? Number.NaN;
    const stated = remaining?.(cells) ?? original - Math.max(0, age?.(cells) ?? 0);
    // Fannie Mae leaves the term that allows for curtailments blank for some loans.
    const wamMonths = stated >= 1 || !has('legalTerm') ? stated : months(cells, 'legalTerm');
    const ageMonths = age?.(cells) ?? (Math.max(0, original - wamMonths) || 0);
    // Agencies give a loan the age −1 until its first payment is due.
    const aged = ageMonths >= -2 && ageMonths <= 720;
    if (!(wamMonths >= 1 && wamMonths <= LIMITS.months) && (aged || remaining))
      return unusable('remaining term', text(cells, source));
    return aged ? { wamMonths, ageMonths: Math.max(0, ageMonths) } : unusable('age', text(cells, ageSource));
  };
}
