import { InputError } from '../../../engine/errors.ts';
import type { CurveSpec } from '../../../engine/market/bootstrap.ts';
import { KEY_RATES, SHIFTS_BP } from '../../../engine/mortgage/analytics/bumps.ts';
import { estimate } from '../../../engine/numerics/estimate.ts';
import { BASE_METHOD, parseMethod } from '../../../engine/sampling/method.ts';
import { DEFAULTS, pointsFor, type Settings } from '../../../engine/sampling/settings.ts';
import { parseDeal } from '../../deal/check.ts';
import { curveSchema, type Deal, settingsShape } from '../../deal/schema.ts';
import type { DecimalMark } from '../../import/cells.ts';
import { naming, readDocumentText } from '../../import/file.ts';
import { importPositions, type Position } from '../../import/positions.ts';
import { type TableRequest, tableShape } from '../../import/table.ts';
import { record } from '../../issues.ts';
import { finite } from '../../report/format.ts';
import { hashOf } from '../../report/hash.ts';
import { curveSection } from '../../report/inputs.ts';
import type { Context, Job } from '../job.ts';
import { settingsOf, simulationFlags, stopwatch } from '../simulation.ts';
import { DECIMAL_MARK_FLAG, decimalMarkSchema, SHEET_FLAG } from '../table-flags.ts';
import { addExposures, type Exposure, type Valued, valuePositions } from './book-positions.ts';
import type { BookFigures, BookLine, BookResult } from './book-result.ts';
import { bookSections } from './book-sections.ts';

export interface BookRequest extends TableRequest, Settings {
  /** In place of each deal's own. */
  curve?: CurveSpec;
  decimalMark?: DecimalMark;
}

/** Leaves an OAS good to a fraction of a basis point. */
const MAX_PATHS = 2 ** 15;

function figuresOf(exposure: Exposure | undefined, pick: 'mean' | 'halfWidth', leastValue = 0): BookFigures {
  const figure = (amounts: number[] | undefined, scale = 1): number | null =>
    finite(amounts && estimate(amounts.map((amount) => amount * scale))[pick]);
  const value = exposure ? estimate(exposure.value).mean : 0;
  const perValue = Math.abs(value) > leastValue ? 1 / value : Number.NaN;
  return {
    value: figure(exposure?.value),
    effectiveDuration: figure(exposure?.slope, perValue),
    effectiveConvexity: figure(exposure?.bend, perValue),
    dv01: figure(exposure?.slope, 1e-4),
    keyRateDv01s: Object.fromEntries(
      Object.keys(KEY_RATES).map((tenor, key) => [tenor, figure(exposure?.keyRateSlopes[key], 1e-4)]),
    ),
    profitAndLoss: SHIFTS_BP.map((_, i) => figure(exposure?.shifts[i])),
  };
}

function lineOf(position: Position, outcome: Valued | string): BookLine {
  const valued = typeof outcome === 'string' ? undefined : outcome;
  return {
    ...position,
    price: finite(valued?.price ?? position.price),
    oasBp: finite(valued?.oasBp),
    ...figuresOf(valued?.exposure, 'mean'),
    halfWidths: { ...figuresOf(valued?.exposure, 'halfWidth'), oasBp: finite(valued?.oasHalfWidthBp) },
    error: valued ? undefined : (outcome as string),
  };
}

/** Runs `work`, and on a refusal gives it as the outcome of each of the positions. */
async function orRefused(
  positions: Position[],
  outcomes: Map<Position, Valued | string>,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await naming(positions[0].deal, work);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const position of positions) outcomes.set(position, error.message.replaceAll('\n', ' '));
  }
}

/** The positions by deal. Two paths to the same terms are one deal, which is simulated once. */
async function groupByDeal(
  { file, curve }: BookRequest,
  positions: Position[],
  outcomes: Map<Position, Valued | string>,
  { files }: Context<never>,
) {
  const groups = new Map<string, { deal: Deal; held: Position[] }>();
  for (const path of new Set(positions.map(({ deal }) => deal))) {
    const held = positions.filter(({ deal }) => deal === path);
    await orRefused(held, outcomes, async () => {
      const own = parseDeal(await readDocumentText(await files.beside('id' in file ? file.id : '', path), files));
      const deal = { ...own, curve: curve ?? own.curve };
      const hash = hashOf(deal);
      groups.set(hash, { deal, held: [...(groups.get(hash)?.held ?? []), ...held] });
    });
  }
  return groups;
}

export const book: Job<BookRequest, BookResult> = {
  title: 'Book',
  summary: 'value a table of positions: deal file, class, current face and an optional price',
  argument: 'file',
  simulates: true,
  takesCurve: true,
  flags: [...simulationFlags(MAX_PATHS), DECIMAL_MARK_FLAG, SHEET_FLAG],
  examples: ['book positions.csv --curve treasury.csv --pdf book.pdf'],
  schema: record({ ...tableShape, ...settingsShape, curve: curveSchema.optional(), decimalMark: decimalMarkSchema }),

  async run(request, context) {
    const elapsed = stopwatch();
    // Deals' saved settings are set aside, since totals need the same replicates and seed in every deal.
    const settings = settingsOf(request, MAX_PATHS);
    const { replicates = DEFAULTS.replicates, seed = DEFAULTS.seed } = settings;
    pointsFor(settings.paths ?? 2 * replicates, replicates, parseMethod(settings.method ?? BASE_METHOD));
    const { positions, warnings } = await naming(request.file.name, () => importPositions(request, context));
    const outcomes = new Map<Position, Valued | string>(
      positions.flatMap((position) => (position.error ? [[position, position.error]] : [])),
    );
    const groups = [
      ...(await groupByDeal(
        request,
        positions.filter(({ error }) => !error),
        outcomes,
        context,
      )),
    ];
    const deals: BookResult['deals'] = [];
    for (const [g, [hash, { deal, held }]] of groups.entries()) {
      await orRefused(held, outcomes, async () => {
        const run = await valuePositions(deal, held, settings, context, (share) =>
          context.progress((g + share) / groups.length, held[0].deal),
        );
        for (const [i, position] of held.entries()) outcomes.set(position, run.outcomes[i]);
        warnings.push(...run.warnings.map((warning) => `${held[0].deal}: ${warning}`));
        if (run.simulation)
          deals.push({
            file: held[0].deal,
            name: deal.name,
            settlement: deal.settlement,
            method: run.simulation.method,
            paths: run.simulation.paths,
            hash,
          });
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
  inputs: (_, { curve }) => (curve ? [curveSection(curve)] : []),
  incomplete: ({ totals }) => !totals.complete,
};
