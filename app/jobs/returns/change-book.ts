// The change in value of a book of deals' classes, position by position.

import { attempt } from '../../../engine/errors.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import type { Deal } from '../../deal/schema.ts';
import { dealStem, orRefusal } from '../book/book-deals.ts';
import type { BookSource } from '../book/book-request.ts';
import { type Holding, withFace } from '../book/holding.ts';
import { openBook } from '../book/open-book.ts';
import { tieWarnings } from '../deal/tie-out.ts';
import type { Context } from '../job.ts';
import { instrumentNamed } from '../quotes.ts';
import { type Attributed, attributed, type Move, revalue } from './attribution.ts';
import { keyedInstrument, type MarksRequest, marksOf, unusedMarkWarnings } from './change-marks.ts';
import { type ChangeResult, weighted } from './change-result.ts';
import type { Keyed } from './keyed-prices.ts';

interface Held extends Keyed {
  position: Holding;
  price?: number;
  deal: Deal;
  instrument: number;
  face: number;
}

/** The positions that name a class of their deal. The others are added to the faults. */
function heldIn(holdings: Holding[], faults: Map<Holding, string>): Held[] {
  const firstFiles = new Map<Deal, string>();
  return holdings.flatMap((position): Held[] => {
    const { security, fault, face } = withFace(position);
    if (security?.kind !== 'class') {
      faults.set(position, fault as string);
      return [];
    }
    const { deal } = security;
    if (!firstFiles.has(deal)) firstFiles.set(deal, position.deal);
    const structure = resolveStructure(deal);
    const instrument = instrumentNamed(structure, security.name, 'class');
    const { key: name, aliases } = keyedInstrument(structure, instrument);
    const files = [position.deal, dealStem(position.deal)];
    const others = [
      name,
      ...aliases,
      ...files.map((file) => `${file}:${name}`),
      ...(name === 'collateral' ? files : []),
    ];
    return [
      {
        position,
        deal,
        instrument,
        face: face as number,
        price: position.quote?.quote,
        key: `${firstFiles.get(deal)}:${name}`,
        aliases: others,
      },
    ];
  });
}

/** For deals that are quoted by price. Each keeps its own date, and whatever of its market the two given lack. */
export async function bookChange(
  request: BookSource & MarksRequest,
  move: Move,
  context: Context<never>,
): Promise<Pick<ChangeResult, 'instruments' | 'totals' | 'warnings'>> {
  const [book, faults] = [await openBook(request, context), new Map<Holding, string>()];
  const held = heldIn(book.holdings, faults);
  const deals = new Set(held.map(({ deal }) => deal));
  const { marks, warnings } = marksOf(held, request, move, 'own');
  const lines = new Map<Held, Attributed>();
  for (const [d, deal] of [...deals].entries()) {
    const own = held.filter((each) => each.deal === deal);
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
    totals: { ...weighted(valued.map(({ share }) => share)), complete: !faults.size, failed: faults.size > 0 },
    warnings: [
      ...book.warnings,
      ...warnings,
      ...[...faults].map(([{ row }, fault]) => `Row ${row} is left out: ${fault}`),
    ],
  };
}
