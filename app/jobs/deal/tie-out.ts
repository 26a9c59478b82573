// Sets a deal's own figures beside printed ones.

import { attempt, InputError } from '../../../engine/errors.ts';
import { accruedInterest } from '../../../engine/mortgage/analytics/accrued.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import { cashOf, decrement, lifeOf, yieldFromValue } from '../../../engine/mortgage/analytics/yield.ts';
import { waterfallOf } from '../../../engine/mortgage/structure/instruments.ts';
import { atSpeeds, project } from '../../../engine/mortgage/structure/projection.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { recent } from '../../../engine/numerics/recent.ts';
import type { Deal, TieOut } from '../../deal/schema.ts';
import { type PrintedCell, readPrintedTables } from '../../import/prospectus/printed-tables.ts';
import { finite } from '../../report/format.ts';
import { quotesOf } from '../quotes.ts';

export interface TiedCell extends PrintedCell {
  /** Null for a yield that no rate reaches. */
  computed: number | null;
  ties: boolean;
}

/** A figure ties when it rounds to what is printed. A star is a balance under half a percent, or a yield under −99.9%. */
function ties({ text, value, figure }: PrintedCell, computed: number | null): boolean {
  if (value === undefined)
    return figure === 'yield' ? computed === null : computed !== null && computed > 0 && computed < 0.5;
  const decimals = /\.(\d+)/.exec(text)?.[1].length ?? 0;
  return computed !== null && Math.abs(computed - value) <= 0.501 * 10 ** -decimals;
}

export function tieOut(
  deal: Deal,
  text: string,
  given: { prices?: Deal['prices']; index?: number } = {},
): { cells: TiedCell[]; warnings: string[] } {
  const structure = resolveStructure(deal);
  const { waterfall, times } = structure;
  const names = waterfall.instruments.map(({ name }) => name);
  const printed = readPrintedTables(text, names, deal.settlement);
  const left = printed.strangers.length
    ? [`The deal has no class named ${printed.strangers.slice(0, 30).join(', ')}, so those figures were left out.`]
    : [];
  if (!printed.cells.length)
    throw new InputError(
      left[0] ??
        'No printed figures were found. Paste the table with its heading of speeds, such as "0% 100% 300%", and a row for each class or date.',
    );
  const quotes = quotesOf(structure, { deal, prices: { ...Object.fromEntries(printed.prices), ...given.prices } });
  const curve = curveOf(deal);
  const indexOf = ({ indexPct = given.index }: PrintedCell): number | undefined => indexPct;
  const setOf = (cell: PrintedCell): string => `${cell.unit} ${indexOf(cell)}`;
  const computed = new Map<PrintedCell, number | null>();

  for (const set of new Set(printed.cells.map(setOf))) {
    const cells = printed.cells.filter((cell) => setOf(cell) === set);
    const [speeds, index] = [[...new Set(cells.map(({ speed }) => speed))], indexOf(cells[0])];
    const rates = { curve, indexLevels: index === undefined ? undefined : speeds.map(() => index / 100) };
    const projections = project(waterfall, { ...atSpeeds(cells[0].unit, speeds), ...rates });
    const accrued = accruedInterest(structure, { curve, indexLevels: rates.indexLevels?.slice(0, 1) });
    for (const cell of cells) {
      const i = names.indexOf(cell.name);
      const [{ face }, { price }, flows] = [
        waterfall.instruments[i],
        quotes[i],
        projections[speeds.indexOf(cell.speed)][i],
      ];
      if (cell.figure === 'life') computed.set(cell, finite(lifeOf(face, flows, times).averageLife));
      else if (cell.figure === 'decrement')
        computed.set(cell, decrement(face, flows.balance)[cell.year as number] ?? 0);
      else if (price === undefined)
        throw new InputError(
          `Line ${cell.line}: ${cell.name}'s yields need the price that the prospectus assumes. Give it as ${cell.name}'s market price, or add a line such as "${cell.name} 3.515625%".`,
        );
      else
        computed.set(
          cell,
          finite(
            yieldFromValue(cashOf(flows), times, fullValue({ name: cell.name, face, accrued: accrued[i] }, price))
              ?.yieldPct,
          ),
        );
    }
  }
  return {
    cells: printed.cells.map((cell) => ({
      ...cell,
      computed: computed.get(cell) ?? null,
      ties: ties(cell, computed.get(cell) ?? null),
    })),
    warnings: left,
  };
}

const results = recent<TieOut>(2);

/** Against the printed tables that the deal holds, or else as it tied before it was rolled. */
export function tieOutOf(deal: Deal): TieOut | undefined {
  const { settlement, printedTables, prices, curve } = deal;
  if (!printedTables?.trim()) return deal.tieOut;
  return results(JSON.stringify([waterfallOf(deal, [], []).terms, printedTables, prices, curve]), () => {
    const cellsOf = (terms: Deal): TiedCell[] | string => attempt(() => tieOut(terms, printedTables).cells);
    // A prospectus's tables seldom assume the defaults that the deal is being valued with.
    const withoutDefaults = deal.defaults && cellsOf({ ...deal, defaults: undefined });
    const found =
      Array.isArray(withoutDefaults) && withoutDefaults.every((cell) => cell.ties) ? withoutDefaults : cellsOf(deal);
    return typeof found === 'string'
      ? { settlement, cells: 0, tied: 0, fault: found.slice(0, 2000) }
      : { settlement, cells: found.length, tied: found.filter((cell) => cell.ties).length };
  });
}

/** For the reports of a deal that has been tied out. */
export function tieSummary(deal: Deal): string | undefined {
  const found = tieOutOf(deal);
  if (!found) return undefined;
  if (found.fault) return `Not tied out. ${found.fault}`;
  const cells = `${found.tied} of ${found.cells} printed cells`;
  return found === deal.tieOut ? `${cells} tied on ${found.settlement}, before the deal was rolled` : `${cells} tie`;
}

export function tieWarnings(deal: Deal): string[] {
  const { cells = 0, tied = 0 } = tieOutOf(deal) ?? {};
  return tied < cells
    ? [
        `The deal does not tie to its prospectus: ${tieSummary(deal)}. Tie out ${deal.printedTables ? 'shows' : 'on the deal as it was issued shows'} the cells that miss.`,
      ]
    : [];
}
