// A valued book's positions and totals.

import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { BASE_SCENARIO, SHIFTS_BP } from '../../../engine/mortgage/analytics/scenarios.ts';
import { POOL_TARGETS } from '../../../engine/mortgage/pools/run.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { readQuote } from '../../book/quote.ts';
import { vintageOf } from '../../book/security.ts';
import { parseAmount } from '../../deal/numbers.ts';
import { finite } from '../../report/format.ts';
import type { BookLine, BookResult } from './book-result.ts';
import { averagesOf, faceOf, subtotalsBy } from './breakdown.ts';
import { addExposure, type Exposure, exposureOf, figuresOf, noExposure } from './exposure.ts';
import { namedOf, ofBook, someRows } from './of-book.ts';
import { isDerivative, type Position, totalOf, type Valuation, valuedIn } from './valuation.ts';

function lineOf(position: Position, exposure: Exposure | undefined, asOf: string): BookLine {
  const { priced, source, quote = readQuote(source.price ?? ''), terms } = position;
  const derivative = isDerivative(position);
  const oas = priced && !derivative ? estimateOf(priced.oas) : undefined;
  const { halfWidths, ...figures } = figuresOf(exposure, derivative ? Number.POSITIVE_INFINITY : 0);
  const originalFace = position.originalFace ?? (source.face ? undefined : parseAmount(source.originalFace ?? ''));
  return {
    ...namedOf(position),
    face: priced?.face ?? parseAmount(source.face ?? '') ?? originalFace ?? 0,
    originalFace,
    contracts: position.contracts,
    terms,
    vintage: terms?.ageMonths === undefined ? undefined : vintageOf(terms.ageMonths, asOf),
    assumed: position.assumed,
    listedIn: position.listedIn,
    price: finite(priced ? priced.price : quote?.kind === 'price' ? quote.quote : undefined),
    priced: !!quote && position.security?.kind !== 'swap',
    quotedBy: quote?.kind,
    approximate: quote?.approximate,
    imprecise:
      (oas && (oas.halfWidth > POOL_TARGETS.oas || (halfWidths.effectiveDuration ?? 0) > POOL_TARGETS.duration)) ||
      undefined,
    yieldPct: finite(priced?.yieldPct),
    iSpreadBp: finite(priced?.iSpreadBp),
    averageLife: finite(priced?.run.statics?.averageLife ?? priced?.run.lifeIn(BASE_SCENARIO)),
    oasBp: finite(oas && 1e4 * oas.mean),
    spreadDv01: finite(oas && priced?.spreadDv01),
    ...figures,
    halfWidths: { ...halfWidths, oasBp: finite(oas && 1e4 * oas.halfWidth) },
    notes: position.notes,
    own: source.own,
    error: position.fault,
  };
}

function oasHalfWidth(valuation: Valuation): number | undefined {
  const quoted = valuedIn(valuation).filter((each) => each.quote && !isDerivative(each));
  const whole = sum(quoted.map(({ priced }) => priced.spreadDv01));
  return (
    1e4 *
    estimateOf(
      totalOf(quoted, valuation.valuing, ({ priced }) => priced.oas.map((oas) => (oas * priced.spreadDv01) / whole)),
    ).halfWidth
  );
}

export function bookResult(valuation: Valuation, seconds: number, groupBy?: string): BookResult {
  const { book, valuing, deals } = valuation;
  const about = ofBook(valuation, seconds);
  const total = noExposure(about.replicates);
  const lines = valuation.positions
    .filter(({ priced }) => priced || book.strict)
    .map((position) => {
      const exposure = position.priced && exposureOf(position.priced);
      if (exposure) addExposure(total, exposure);
      return lineOf(position, exposure, valuing.asOf);
    });
  const valued = lines.filter(({ error }) => !error);
  // A book that nets to nothing has DV01s, but no duration.
  const leastValue = valuedIn(valuation).every(isDerivative)
    ? Number.POSITIVE_INFINITY
    : 1e-4 * sum(lines.map(({ value }) => Math.abs(value ?? 0)));
  const [{ halfWidths, ...figures }, averages] = [figuresOf(total, leastValue), averagesOf(lines)];
  const wide = lines.filter(({ imprecise }) => imprecise);
  if (wide.length && book.asOf && valuing.orSpread && valuing.settings.paths === undefined)
    about.warnings.push(
      `${someRows(wide)}: the OAS is not known to 0.25 bp, or the duration to 0.02. See their error bars, and raise the path limit for narrower ones.`,
    );
  return {
    positions: lines,
    totals: {
      complete: valued.length === valuation.positions.length,
      positions: valued.length,
      face: faceOf(lines),
      ...figures,
      ...averages,
      halfWidths: { ...halfWidths, oasBp: averages.oasBp === null ? null : finite(oasHalfWidth(valuation)) },
    },
    groupBy,
    groups: groupBy === undefined ? undefined : subtotalsBy(lines, groupBy),
    shiftsBp: SHIFTS_BP,
    deals,
    columns: book.columns,
    unused: book.unused,
    ...about,
  };
}
