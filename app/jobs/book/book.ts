import type { CurveSpec } from '../../../engine/market/bootstrap.ts';
import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { KEY_RATES, SHIFTS_BP } from '../../../engine/mortgage/analytics/scenarios.ts';
import { BASE_METHOD, parseMethod } from '../../../engine/sampling/method.ts';
import { DEFAULTS, pointsFor, type Settings } from '../../../engine/sampling/settings.ts';
import { type MarketFile, marketField, withMarket } from '../../deal/market-file.ts';
import { curveSchema, type Deal, settingsShape } from '../../deal/schema.ts';
import type { Position } from '../../import/holdings/positions.ts';
import { record } from '../../issues.ts';
import { finite } from '../../report/format.ts';
import { hashOf } from '../../report/hash.ts';
import { marketSections } from '../../report/inputs.ts';
import type { Job } from '../job.ts';
import { settingsOf, simulationFlags, stopwatch } from '../simulation.ts';
import { DECIMAL_MARK_FLAG, SHEET_FLAG } from '../table-flags.ts';
import { runsOf, stopsOnSpreads } from '../valuation/runs.ts';
import { type BookSource, bookShape, orRefusal, readBook } from './book-deals.ts';
import { addExposures, type Exposure, type Valued, valuePositions } from './book-positions.ts';
import type { BookFigures, BookLine, BookResult } from './book-result.ts';
import { bookSections } from './book-sections.ts';

export interface BookRequest extends BookSource, Settings {
  /** In place of each deal's own. */
  curve?: CurveSpec;
  market?: MarketFile;
}

/** Leaves an OAS good to a fraction of a basis point. */
const MAX_PATHS = 2 ** 15;

function figuresOf(exposure: Exposure | undefined, pick: 'mean' | 'halfWidth', leastValue = 0): BookFigures {
  const figure = (amounts: number[] | undefined, scale = 1): number | null =>
    finite(amounts && estimateOf(amounts.map((amount) => amount * scale))[pick]);
  const values = exposure?.value ?? [];
  const relative = (amounts: number[] | undefined): number | null =>
    Math.abs(values.at(-1) ?? 0) > leastValue ? figure(amounts?.map((amount, r) => amount / values[r])) : null;
  return {
    value: figure(exposure?.value),
    effectiveDuration: relative(exposure?.slope),
    effectiveConvexity: relative(exposure?.bend),
    dv01: figure(exposure?.slope, 1e-4),
    keyRateDv01s: Object.fromEntries(
      Object.keys(KEY_RATES).map((tenor, key) => [tenor, figure(exposure?.keyRateSlopes[key], 1e-4)]),
    ),
    profitAndLoss: SHIFTS_BP.map((_, i) => figure(exposure?.shifts[i])),
  };
}

function lineOf({ original, ...position }: Position, outcome: Valued | string): BookLine {
  const valued = typeof outcome === 'string' ? undefined : outcome;
  return {
    ...position,
    face: valued?.face ?? position.face,
    originalFace: original ? position.face : undefined,
    price: finite(valued?.price ?? position.price),
    priced: position.price !== undefined,
    oasBp: finite(valued && 1e4 * valued.oas.mean),
    ...figuresOf(valued?.exposure, 'mean'),
    halfWidths: { ...figuresOf(valued?.exposure, 'halfWidth'), oasBp: finite(valued && 1e4 * valued.oas.halfWidth) },
    error: valued ? undefined : (outcome as string),
  };
}

export const book: Job<BookRequest, BookResult> = {
  title: 'Book',
  summary: 'value a table of positions: deal file, class, current or original face, and an optional price',
  argument: 'file',
  simulates: true,
  takesCurve: true,
  flags: [...simulationFlags(MAX_PATHS), DECIMAL_MARK_FLAG, SHEET_FLAG],
  examples: ['book positions.csv --curve treasury.csv --pdf book.pdf'],
  schema: record({ ...bookShape, ...settingsShape, curve: curveSchema.optional(), market: marketField.optional() }),

  async run(request, context) {
    const elapsed = stopwatch();
    // Deals' saved settings are set aside, since totals need the same replicates and seed in every deal.
    const settings = settingsOf(request, MAX_PATHS);
    const { replicates = DEFAULTS.replicates, seed = DEFAULTS.seed } = settings;
    pointsFor(settings.paths ?? 2 * replicates, replicates, parseMethod(settings.method ?? BASE_METHOD));
    const opened = await readBook(request, context, (deal) =>
      withMarket(deal, { ...request.market, ...(request.curve && { curve: request.curve }) }),
    );
    const { positions, warnings } = opened;
    const outcomes = new Map<Position, Valued | string>(opened.faults);
    const groups = [...opened.deals];
    const deals: BookResult['deals'] = [];
    for (const [g, [hash, { deal, held }]] of groups.entries()) {
      const file = held[0].deal;
      const run = await orRefusal(file, async () =>
        valuePositions(runsOf(deal, context, stopsOnSpreads(request)), held, settings, (share) =>
          context.progress((g + share) / groups.length, file),
        ),
      );
      for (const [i, position] of held.entries())
        outcomes.set(position, typeof run === 'string' ? run : run.outcomes[i]);
      if (typeof run === 'string') continue;
      warnings.push(...run.warnings.map((warning) => `${file}: ${warning}`));
      if (run.simulation)
        deals.push({
          file,
          name: deal.name,
          settlement: deal.settlement,
          method: run.simulation.method,
          paths: run.simulation.paths,
          hash,
          projected: run.projected,
        });
    }
    const differ = (read: (deal: Deal) => unknown): boolean =>
      new Set(groups.map(([, { deal }]) => hashOf(read(deal) ?? null))).size > 1;
    if (differ(({ curve }) => curve && { ...curve, date: undefined }))
      warnings.push(
        'The deals have different curves, and each was valued on its own. Give one curve for the whole book.',
      );
    if (differ(({ settlement }) => settlement))
      warnings.push('The deals have different settlement dates, so the totals add values of different days.');
    const lines = positions.map((position) => lineOf(position, outcomes.get(position) as Valued | string));
    const failed = lines.filter(({ error }) => error);
    warnings.push(...failed.map(({ row, error }) => `Row ${row}: ${error}`));
    if (failed.length)
      warnings.push(`The totals are incomplete: ${failed.length} of ${lines.length} positions could not be valued.`);
    const total = addExposures(
      [...outcomes.values()].flatMap((outcome) => (typeof outcome === 'string' ? [] : [outcome.exposure])),
      replicates,
    );
    // A book that nets to nothing has DV01s, but no duration.
    const leastValue = 1e-4 * lines.reduce((sum, { value }) => sum + Math.abs(value ?? 0), 0);
    const face = lines.reduce((sum, line) => sum + (line.error ? 0 : line.face), 0);
    return {
      positions: lines,
      totals: {
        complete: !failed.length,
        positions: lines.length - failed.length,
        face,
        ...figuresOf(total, 'mean', leastValue),
        halfWidths: figuresOf(total, 'halfWidth', leastValue),
      },
      shiftsBp: SHIFTS_BP,
      deals,
      method: [...new Set(deals.map(({ method }) => method))].join(', '),
      paths: deals.reduce((sum, { paths }) => sum + paths, 0),
      replicates,
      seed,
      seconds: elapsed(),
      warnings,
    };
  },

  sections: bookSections,
  inputs: (_, { curve, market }) => marketSections({ ...market, ...(curve && { curve }) }),
  incomplete: ({ totals }) => !totals.complete,
};
