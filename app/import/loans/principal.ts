// When a loan's principal falls due, if it is not level: an interest-only period, and a balloon.
import { firstKnown, type Tape } from './fields.ts';
import type { Product } from './products.ts';
import type { Terms } from './terms.ts';

export interface Principal {
  interestOnlyMonths?: number;
  amortisationMonths?: number;
}

/** Terms that are counted from different dates differ by this much, with no balloon. */
const SLACK_MONTHS = 2;
const LONGEST_AMORTISATION = 1200;
const IO_WORDS = /(\d+)[\s-]*(y|m)[a-z]*[\s-]*(?:i\/?o\b|int(?:erest)?.?only)/i;
/** As in `30/15 Balloon` and `30 due in 7`. */
const BALLOON_WORDS = /\b(\d\d?) ?(?:\/|due in) ?(\d\d?)\b/i;

function interestOnlyLeft(tape: Tape, cells: string[], { words }: Product, { ageMonths }: Terms): number {
  return firstKnown(
    () => tape.months(cells, 'interestOnlyLeft'),
    () => tape.months(cells, 'interestOnlyTerm') - ageMonths,
    () => tape.monthsUntil(cells, 'interestOnlyEnd') - 1,
    () => {
      const [, count, unit] = IO_WORDS.exec(words) ?? [];
      return Number(count) * (/y/i.test(unit ?? '') ? 12 : 1) - ageMonths;
    },
  );
}

/** A loan that is ahead of its schedule has a short remaining term, and no balloon for that. */
function amortisationLeft(
  tape: Tape,
  cells: string[],
  { words, balloon }: Product,
  { wamMonths, ageMonths }: Terms,
): number {
  const [whole, term] = [tape.months(cells, 'amortisationTerm'), tape.months(cells, 'originalTerm')];
  return firstKnown(
    () => tape.months(cells, 'amortisationLeft'),
    () => (whole <= term ? wamMonths : whole - ageMonths),
    () =>
      balloon
        ? 12 * Math.max(...(BALLOON_WORDS.exec(words)?.slice(1).map(Number) ?? [Number.NaN])) - ageMonths
        : Number.NaN,
  );
}

export function principalOf(tape: Tape, cells: string[], product: Product, terms: Terms): Principal | string {
  const { wamMonths } = terms;
  const interestOnly = interestOnlyLeft(tape, cells, product, terms);
  if (product.interestOnly && Number.isNaN(interestOnly)) return 'Interest-only, with no interest-only term';
  if (interestOnly >= wamMonths) return { interestOnlyMonths: wamMonths };
  const amortisation = amortisationLeft(tape, cells, product, terms);
  if (product.balloon && Number.isNaN(amortisation)) return 'Balloon, with no amortisation term';
  if (amortisation > LONGEST_AMORTISATION) return `The amortisation term is not usable: ${amortisation} months`;
  return {
    interestOnlyMonths: interestOnly >= 1 ? interestOnly : undefined,
    amortisationMonths: amortisation > wamMonths + SLACK_MONTHS ? amortisation : undefined,
  };
}
