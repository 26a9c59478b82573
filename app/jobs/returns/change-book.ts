// A book's change in value, position by position.

import { attempt } from '../../../engine/errors.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import type { Position } from '../../import/holdings/positions.ts';
import { type BookSource, dealStem, type OpenBook, orRefusal, readBook } from '../book/book-deals.ts';
import { placePositions } from '../book/book-positions.ts';
import { tieWarnings } from '../deal/tie-out.ts';
import type { Context } from '../job.ts';
import { type Attributed, attributed, type Move, revalue } from './attribution.ts';
import { keyedInstrument, type MarksRequest, marksOf, unusedMarkWarnings } from './change-marks.ts';
import { type ChangeResult, weighted } from './change-result.ts';
import type { Keyed } from './keyed-prices.ts';

interface Held extends Keyed {
  position: Position;
  price?: number;
  hash: string;
  instrument: number;
  face: number;
}

/** The positions that name a class of their deal. The others are added to the book's faults. */
function heldIn({ deals, faults }: OpenBook): Held[] {
  const all = [...deals].flatMap(([hash, { deal, held }]) => {
    const structure = resolveStructure(deal);
    return placePositions(structure, held).flatMap((place, p): Held[] => {
      const position = held[p];
      if (typeof place === 'string') {
        faults.set(position, place);
        return [];
      }
      const { key: name, aliases } = keyedInstrument(structure, place.instrument);
      const files = [position.deal, dealStem(position.deal)];
      const others = [
        name,
        ...aliases,
        ...files.map((file) => `${file}:${name}`),
        ...(name === 'collateral' ? files : []),
      ];
      return [{ ...place, position, price: position.price, hash, key: `${held[0].deal}:${name}`, aliases: others }];
    });
  });
  return all.sort((a, b) => a.position.row - b.position.row);
}

export async function bookChange(
  request: BookSource & MarksRequest,
  move: Move,
  context: Context<never>,
): Promise<Pick<ChangeResult, 'instruments' | 'totals' | 'warnings'>> {
  const book = await readBook(request, context, (deal) => deal);
  const { deals, faults } = book;
  const held = heldIn(book);
  const { marks, warnings } = marksOf(held, request, move, 'own');
  const lines = new Map<Held, Attributed>();
  for (const [d, [hash, { deal }]] of [...deals].entries()) {
    const own = held.filter((each) => each.hash === hash);
    if (!own.length) continue;
    const [path, instruments] = [own[0].position.deal, [...new Set(own.map(({ instrument }) => instrument))]];
    const run = await orRefusal(path, () =>
      revalue(deal, instruments, move, context, (share) => context.progress((d + share) / deals.size, path)),
    );
    if (typeof run !== 'string')
      warnings.push(...[...tieWarnings(deal), ...run.warnings].map((warning) => `${path}: ${warning}`));
    for (const each of own) {
      const given = marks[held.indexOf(each)];
      const line =
        typeof run === 'string'
          ? run
          : attempt(() => attributed(run.revalued[instruments.indexOf(each.instrument)], given));
      if (typeof line === 'string') faults.set(each.position, line);
      else {
        lines.set(each, line);
        warnings.push(...unusedMarkWarnings([line], [given]));
      }
    }
  }
  const valued = held.flatMap((each) => {
    const line = lines.get(each);
    return line ? [{ each, line, share: [line.parts, each.face / line.face] as [Attributed['parts'], number] }] : [];
  });
  return {
    instruments: valued.map(({ each: { position, key, face }, line, share }) => ({
      ...line,
      deal: position.deal,
      key,
      face,
      ...weighted([share]),
    })),
    totals: { ...weighted(valued.map(({ share }) => share)), complete: !faults.size },
    warnings: [
      ...book.warnings,
      ...warnings,
      ...[...faults].map(([{ row }, fault]) => `Row ${row} is left out: ${fault}`),
    ],
  };
}
