import { range } from '../../../engine/numerics/arrays.ts';
import { chart, ERROR, filledTable, type Section, table } from '../../report/model.ts';
import { closingSections } from '../book/book-sections.ts';
import { TENORS } from '../book/exposure.ts';
import { shiftInWords } from '../tables/static.ts';
import type { Hedged, HedgeLine, HedgeResult } from './hedge-result.ts';

function tradeOf({ kind, face }: HedgeLine): string {
  if (!face) return 'None';
  return kind === 'swap' ? (face < 0 ? 'Pay fixed' : 'Receive fixed') : face < 0 ? 'Sell' : 'Buy';
}

export function hedgedSections({ hedges, before, after, shiftsBp, note }: Hedged): Section[] {
  const sides = Object.entries({ Before: before, After: after });
  const dv01 = (figures: Hedged['before']['halfWidths'], tenor: string): number | null =>
    tenor === 'All' ? figures.dv01 : figures.keyRateDv01s[tenor];
  return [
    filledTable(
      'Hedges',
      hedges,
      [
        ['Hedge', undefined, (line) => line.description ?? line.name],
        ['Trade', undefined, tradeOf],
        ['Contracts', 0, (line) => line.contracts],
        ['Face', 'money', (line) => line.face],
        ['Price', 3, (line) => line.price],
        ['DV01', 'money', (line) => line.dv01],
      ],
      note,
    ),
    chart(
      'Key-rate DV01s',
      'bar',
      { label: 'Key rate', categories: TENORS },
      'DV01 ($ a basis point)',
      sides.map(([name, figures]) => ({ name, x: range(TENORS.length), y: Object.values(figures.keyRateDv01s) })),
    ),
    chart(
      'Profit and loss',
      'marked',
      'Parallel shift (bp)',
      'Profit ($)',
      sides.map(([name, figures]) => ({ name, x: shiftsBp, y: figures.profitAndLoss })),
    ),
    table(
      'DV01s ($ a basis point)',
      [...TENORS, 'All'],
      [
        ['Key rate', undefined, (tenor) => tenor],
        ['Before', 'money', (tenor) => dv01(before, tenor)],
        ['After', 'money', (tenor) => dv01(after, tenor)],
        [ERROR, 'money', (tenor) => dv01(after.halfWidths, tenor)],
      ],
    ),
    table(
      'Profit under shifts',
      shiftsBp,
      [
        ['Shift', undefined, shiftInWords],
        ['Before', 'money', (_, i) => before.profitAndLoss[i]],
        ['After', 'money', (_, i) => after.profitAndLoss[i]],
        [ERROR, 'money', (_, i) => after.halfWidths.profitAndLoss[i]],
      ],
      { note: 'What is left after hedging the key rates is convexity, which only options can offset.' },
    ),
  ];
}

export function hedgeSections(result: HedgeResult): Section[] {
  return [...hedgedSections(result), ...closingSections(result)];
}
