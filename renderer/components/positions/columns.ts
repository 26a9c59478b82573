// The positions grid's columns: those that are typed in, and the results beside them.

import type { BookRow, RowField } from '../../../app/book/rows.ts';
import { KINDS } from '../../../app/book/security.ts';
import { PASS_THROUGH_PROGRAMS } from '../../../app/deal/programs.ts';
import type { BookLine, Subtotal } from '../../../app/jobs/book/book-result.ts';
import { TENORS } from '../../../app/jobs/book/exposure.ts';
import { deskConvexity } from '../../../app/report/format.ts';
import type { Format } from '../../../app/report/model.ts';

/** A row of the book, with what became of it. */
export interface Item {
  place: number;
  row: BookRow;
  line?: BookLine;
  reason?: string;
}

type Figure = number | string | null | undefined;

export interface PositionColumn {
  label: string;
  width: number;
  /** Text has none. */
  format?: Format;
  /** It is typed in. The figure then shows while the cell is blank. */
  field?: RowField;
  /** The name under which the figure is listed as assumed. The library's own figures cannot be typed over. */
  term?: string;
  of(line: BookLine): Figure;
  halfWidth?(line: BookLine): number | null;
  total?(subtotal: Subtotal): Figure;
}

const ifPriced = (line: BookLine, figure: number | null): number | null => (line.priced ? figure : null);

export const COLUMNS: Record<string, PositionColumn> = {
  name: { label: 'Security', width: 140, field: 'name', of: (line) => line.description },
  description: { label: 'Description', width: 220, of: (line) => line.description },
  cusip: { label: 'CUSIP', width: 104, field: 'cusip', of: (line) => line.cusip },
  deal: { label: 'Deal', width: 150, field: 'deal', of: () => '' },
  class: { label: 'Class', width: 84, field: 'class', of: () => '' },
  contract: { label: 'Contract', width: 130, field: 'contract', of: () => '' },
  contracts: { label: 'Contracts', width: 76, format: 'plain', field: 'contracts', of: (line) => line.contracts },
  originalFace: { label: 'Original face', width: 102, format: 'money', field: 'originalFace', of: () => null },
  face: {
    label: 'Current face',
    width: 102,
    format: 'money',
    field: 'face',
    of: (line) => line.face,
    total: (each) => each.face || null,
  },
  quote: { label: 'Quote', width: 74, format: 3, field: 'price', of: (line) => ifPriced(line, line.price) },
  price: { label: 'Price', width: 66, format: 3, of: (line) => line.price, total: (each) => each.price },
  yieldPct: { label: 'Yield (%)', width: 74, format: 3, of: (line) => line.yieldPct, total: (each) => each.yieldPct },
  oasBp: {
    label: 'OAS (bp)',
    width: 82,
    format: 0,
    of: (line) => ifPriced(line, line.oasBp),
    halfWidth: (line) => line.halfWidths.oasBp,
    total: (each) => each.oasBp,
  },
  iSpreadBp: {
    label: 'I-spread (bp)',
    width: 102,
    format: 0,
    of: (line) => line.iSpreadBp,
    total: (each) => each.iSpreadBp,
  },
  duration: {
    label: 'Duration',
    width: 72,
    format: 1,
    of: (line) => line.effectiveDuration,
    halfWidth: (line) => line.halfWidths.effectiveDuration,
    total: (each) => each.effectiveDuration,
  },
  convexity: {
    label: 'Convexity',
    width: 84,
    format: 1,
    of: (line) => deskConvexity(line.effectiveConvexity),
    halfWidth: (line) => deskConvexity(line.halfWidths.effectiveConvexity),
    total: (each) => deskConvexity(each.effectiveConvexity),
  },
  averageLife: {
    label: 'Life',
    width: 46,
    format: 1,
    of: (line) => line.averageLife,
    total: (each) => each.averageLife,
  },
  value: {
    label: 'Value',
    width: 102,
    format: 'money',
    of: (line) => line.value,
    halfWidth: (line) => line.halfWidths.value,
    total: (each) => each.value,
  },
  dv01: {
    label: 'DV01',
    width: 70,
    format: 'money',
    of: (line) => line.dv01,
    halfWidth: (line) => line.halfWidths.dv01,
    total: (each) => each.dv01,
  },
  ...Object.fromEntries(
    TENORS.map((tenor): [string, PositionColumn] => [
      tenor,
      {
        label: `DV01 ${tenor}`,
        width: 78,
        format: 'money',
        of: (line) => line.keyRateDv01s[tenor],
        halfWidth: (line) => line.halfWidths.keyRateDv01s[tenor],
      },
    ]),
  ),
  kind: { label: 'Kind', width: 70, of: (line) => line.kind && KINDS[line.kind] },
  program: {
    label: 'Program',
    width: 100,
    field: 'program',
    term: 'program',
    of: ({ terms }) => terms?.program && PASS_THROUGH_PROGRAMS[terms.program].label,
  },
  coupon: {
    label: 'Coupon',
    width: 62,
    format: 3,
    field: 'coupon',
    term: 'couponPct',
    of: ({ terms }) => terms?.couponPct,
    total: (each) => each.couponPct,
  },
  wac: {
    label: 'WAC',
    width: 54,
    format: 3,
    field: 'wac',
    term: 'wacPct',
    of: ({ terms }) => terms?.wacPct,
    total: (each) => each.wacPct,
  },
  wam: { label: 'WAM', width: 48, format: 0, field: 'wam', term: 'wamMonths', of: ({ terms }) => terms?.wamMonths },
  age: { label: 'Age', width: 44, format: 0, field: 'age', term: 'ageMonths', of: ({ terms }) => terms?.ageMonths },
  term: {
    label: 'Term',
    width: 50,
    format: 0,
    field: 'term',
    term: 'termMonths',
    of: ({ terms }) => terms?.termMonths,
  },
  maturity: { label: 'Maturity', width: 88, field: 'maturity', of: ({ terms }) => terms?.maturity },
  loanSize: {
    label: 'Loan size',
    width: 76,
    format: 'money',
    field: 'loanSize',
    term: 'loanSize',
    of: ({ terms }) => terms?.loanSize,
  },
  factor: { label: 'Factor', width: 88, format: 8, field: 'factor', term: 'factor', of: ({ terms }) => terms?.factor },
  settlement: {
    label: 'Settlement',
    width: 88,
    field: 'settlement',
    term: 'settlement',
    of: ({ terms }) => terms?.settlement,
  },
  margin: { label: 'Margin', width: 62, format: 3, field: 'margin', of: () => null },
  reset: { label: 'Months to reset', width: 108, format: 0, field: 'reset', of: () => null },
};

const ALWAYS = 'name face quote price yieldPct oasBp duration convexity averageLife coupon wac wam age'.split(' ');
const USUAL = { book: [...ALWAYS, 'value', 'dv01'], bids: [...ALWAYS, 'iSpreadBp'] };
/** These show once a row has them. */
const IF_USED = ['cusip', 'deal', 'class', 'contract', 'contracts', 'originalFace'];

export function usualColumns(kind: keyof typeof USUAL, rows: BookRow[]): string[] {
  return [...USUAL[kind], ...IF_USED.filter((id) => rows.some((row) => row[COLUMNS[id].field as RowField]))];
}

const FAULTY: [words: RegExp, id: string][] = [
  [/^The CUSIP|the CUSIP into/, 'cusip'],
  [/^The (current )?face/, 'face'],
  [/^The original face/, 'originalFace'],
  [/is not a price|no OAS|no price|^The quote|^An OAS|Quote it/, 'quote'],
  [/^The WAC/, 'wac'],
  [/^The WAM/, 'wam'],
  [/^The age/, 'age'],
  [/^The coupon|no coupon/, 'coupon'],
  [/not a class|^The class/, 'class'],
  [/\.json: /, 'deal'],
];

/** The column that a reason is about. */
export function faultyColumn(reason: string, shown: string[]): string {
  return FAULTY.find(([words, id]) => words.test(reason) && shown.includes(id))?.[1] ?? shown[0];
}
