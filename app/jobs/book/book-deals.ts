// A book's positions, and the deals that they name.

import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { parseDeal } from '../../deal/check.ts';
import { type DefaultRate, defaultRateShape, defaultRateWarnings, withDefaultRate } from '../../deal/default-rate.ts';
import type { Deal } from '../../deal/schema.ts';
import { naming, readDocumentText } from '../../import/file.ts';
import { importPositions, type Position } from '../../import/holdings/positions.ts';
import type { DecimalMark } from '../../import/table/cells.ts';
import { type TableRequest, tableShape } from '../../import/table/table.ts';
import { hashOf } from '../../report/hash.ts';
import type { Context } from '../job.ts';
import { decimalMarkSchema } from '../table-flags.ts';

export interface BookSource extends TableRequest, DefaultRate {
  decimalMark?: DecimalMark;
  /** By the path that the book gives: a deal, or why it could not be read. The others are read from beside the book. */
  deals?: Record<string, Deal | string>;
}

export const bookShape = {
  ...tableShape,
  ...defaultRateShape,
  decimalMark: decimalMarkSchema,
  deals: z.record(z.string(), z.unknown()).optional(),
};

/** A deal file's name, without its folder or its ending. */
export function dealStem(path: string): string {
  return path.replace(/^.*[/\\]|(\.deal)?\.json$/gi, '');
}

/** The result, or the refusal on one line with the deal's path in front. */
export async function orRefusal<T>(path: string, work: () => Promise<T>): Promise<T | string> {
  try {
    return await naming(path, work);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replaceAll('\n', ' ');
  }
}

export interface OpenBook {
  positions: Position[];
  /** Why a position cannot be valued. */
  faults: Map<Position, string>;
  /** By hash. Two paths to the same terms are one deal, which is simulated once. */
  deals: Map<string, { deal: Deal; held: Position[] }>;
  warnings: string[];
}

export async function readBook(
  source: BookSource,
  context: Context<never>,
  revise: (deal: Deal) => Deal,
): Promise<OpenBook> {
  const { file } = source;
  const { positions, warnings } = await naming(file.name, () => importPositions(source, context));
  const faults = new Map(
    positions.flatMap((position): [Position, string][] => (position.error ? [[position, position.error]] : [])),
  );
  const [byPath, given] = [new Map<string, Position[]>(), new Map(Object.entries(source.deals ?? {}))];
  for (const position of positions.filter(({ error }) => !error))
    byPath.set(position.deal, [...(byPath.get(position.deal) ?? []), position]);
  const deals: OpenBook['deals'] = new Map();
  for (const [path, held] of byPath) {
    const deal = await orRefusal(path, async () => {
      const own = given.get(path);
      if (typeof own === 'string') throw new InputError(own);
      const read = parseDeal(
        own
          ? JSON.stringify(own)
          : await readDocumentText(await context.files.beside('id' in file ? file.id : '', path), context.files),
      );
      warnings.push(...defaultRateWarnings(read, source).map((warning) => `${path}: ${warning}`));
      return revise(withDefaultRate(read, source));
    });
    if (typeof deal === 'string') for (const position of held) faults.set(position, deal);
    else deals.set(hashOf(deal), { deal, held: [...(deals.get(hashOf(deal))?.held ?? []), ...held] });
  }
  return { positions, faults, deals, warnings };
}
