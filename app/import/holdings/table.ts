// A table of positions: Tranchet's own, a custodian's, iShares' or the New York Fed's.

import { InputError } from '../../../engine/errors.ts';
import { bareCusip, looksLikeCusip } from '../../book/cusip.ts';
import { type BookRow, clipped } from '../../book/rows.ts';
import { readWords } from '../../book/words.ts';
import { cellAt, readNumber } from '../table/cells.ts';
import {
  askBeforeAssuming,
  type Columns,
  columnsRead,
  findColumns,
  type Headed,
  type Mapping,
  refuseUnmapped,
} from '../table/columns.ts';
import { looksLikeDate, readDate } from '../table/dates.ts';
import { seemsOther } from '../table/likeness.ts';
import { NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { isComment, type Reading, type Row, readTable } from '../table/table.ts';
import { settleByCells, withoutSums } from './by-cells.ts';
import { HOLDING_WANTS, type HoldingColumn } from './columns.ts';
import { type Holdings, type HoldingsRequest, refuseTooMany } from './result.ts';
import { rowReader } from './table-row.ts';

const HEADINGS_WITHIN = 50;
const NAMING: HoldingColumn[] = ['name', 'description', 'cusip', 'identifier', 'pool', 'contract'];
const AMOUNTS: HoldingColumn[] = ['face', 'originalFace', 'contracts'];

const hasAny = (columns: Columns<HoldingColumn>, names: HoldingColumn[]): boolean =>
  names.some((name) => columns[name] !== undefined);

/** How well a row serves as the headings. It is 0 if it cannot. */
function scoreOf({ cells }: Row, mapping: Mapping | undefined): number {
  const columns = findColumns(cells, HOLDING_WANTS, mapping);
  const names =
    hasAny(columns, NAMING) ||
    (hasAny(columns, ['deal']) && hasAny(columns, ['class'])) ||
    (hasAny(columns, ['coupon']) && hasAny(columns, ['wam', 'maturity']));
  const [found, filled] = [new Set(Object.values(columns)).size, cells.filter(Boolean)];
  const isData = filled.some((cell) => readNumber(cell) !== undefined);
  return names && !isData && (found > 1 || filled.length === 1) ? found : 0;
}

function dateAbove(above: Row[]): string | undefined {
  const dated = /(?:as of|as at|date)\W*(\w{3,9}\.? \d\d?, \d{4}|\d\d?[ -]\w{3,9}[ -]\d{2,4}|[\d/.-]{8,10})/i;
  const [text] = above.flatMap(({ cells }) =>
    /inception/i.test(cells[0]) ? [] : (dated.exec(cells.join(' '))?.[1] ?? []),
  );
  return text && (readDate(text, 'mdy') ?? readDate(text, 'dmy'));
}

function isPosition({ cells }: Row, { headings, columns }: Headed<HoldingColumn>): boolean {
  const text = (name: HoldingColumn): string => cellAt(cells, columns[name]);
  const [first = '', ...others] = cells.filter(Boolean);
  const isTotal = /^(grand |sub-? ?)?totals?\b[^.]*$|\b(sub-?)?total:?$/i.test(first);
  const isClass = text('deal') && (text('class') || text('name'));
  const isBond = looksLikeCusip(bareCusip(text('cusip'))) || looksLikeDate(text('maturity'));
  if (isTotal && !isClass && !isBond) return false;
  if (isComment(cells) && !AMOUNTS.some(text)) return false;
  if (columns.deal !== undefined) return true;
  // A section's title, a note under the table, or the headings again.
  const isLone =
    !others.length &&
    headings.filter(Boolean).length > 1 &&
    !looksLikeCusip(bareCusip(first)) &&
    !(/\d/.test(first) && first.length < 60 && readWords(first));
  return !isLone && cells.join() !== headings.join();
}

/** Lists often give sizes in millions, with no unit or with one that desks read two ways. */
function unitWarnings({ headings, columns }: Headed<HoldingColumn>, rows: BookRow[]): string[] {
  const heading = headings[columns.face ?? columns.originalFace ?? -1]?.slice(0, 40);
  if (!heading || rows.every(({ deal }) => deal)) return [];
  if (/[($]m\)/i.test(heading)) return [`"${heading}" was read as millions. For thousands, head it (000s).`];
  const bonds = rows.filter(({ name = '' }) => readWords(name)?.kind !== 'future');
  const areSmall = bonds.length > 0 && bonds.every((row) => Math.abs(Number(row.face ?? row.originalFace)) < 1000);
  return areSmall ? [`"${heading}" was read as dollars. If it is in millions, put (mm) in its heading.`] : [];
}

/** What will be assumed for want of a column. A book of deals' classes is read as it always was. */
function askAndWarn(table: Headed<HoldingColumn>, rows: BookRow[]): string[] {
  const { columns, headings } = table;
  const { unused } = columnsRead(table);
  const ofDeals = rows.every(({ deal }) => deal);
  const unpriced = columns.price === undefined && (ofDeals || columns.marketValue === undefined);
  if (!ofDeals) {
    const unsized = !hasAny(columns, AMOUNTS);
    const termed = hasAny(columns, ['coupon', 'wam', 'maturity']) ? (['coupon', 'wac', 'wam', 'age'] as const) : [];
    askBeforeAssuming(table, [
      ...(unpriced ? (['price'] as const) : []),
      ...(unsized ? (['face', 'originalFace'] as const) : []),
      ...termed,
    ]);
    if (columns.face === undefined) askBeforeAssuming(table, ['factor']);
  }
  const notRead = unused.slice(0, 12).map((heading) => heading.slice(0, 40));
  const isUnapplied = columns.factor !== undefined && !/current/i.test(headings[columns.face ?? -1] ?? 'current');
  return [
    !ofDeals &&
      !hasAny(columns, AMOUNTS) &&
      unused.length > 0 &&
      `No column is headed Current face or Original face. These were not read: ${notRead.join(', ')}.`,
    unpriced &&
      unused.length > 0 &&
      `No column is headed Price, so every position is at zero OAS. These were not read: ${notRead.join(', ')}.`,
    isUnapplied &&
      `"${headings[columns.factor as number].slice(0, 40)}" was not applied: each face was taken as a current face.`,
  ].filter((warning) => typeof warning === 'string');
}

async function readPositions(request: HoldingsRequest, reading: Reading): Promise<Holdings> {
  const all: Row[] = [];
  const warnings = await readTable(request, reading, (cells, row) =>
    refuseTooMany(all.push({ cells: cells.map((cell) => clipped(cell.trim())), row }), 1000),
  );
  const scores = all.slice(0, HEADINGS_WITHIN).map((row) => scoreOf(row, request.columns));
  const top = scores.indexOf(Math.max(1, ...scores));
  if (top < 0 || (scores[top] === 1 && all[top + 1]?.cells.filter(Boolean).length > 1))
    throw new NoTable(
      `A book needs a row of headings: Security or CUSIP, or Deal and Class, with Current face or Original face, and optionally Price.${seemsOther(all, 'a book of positions')}`,
    );
  const headings = all[top].cells;
  const table = {
    headings,
    wanted: HOLDING_WANTS,
    columns: findColumns(headings, HOLDING_WANTS, request.columns),
    mapping: request.columns,
  };
  refuseUnmapped(headings, table.columns, request.columns);
  if (hasAny(table.columns, ['deal']) && !hasAny(table.columns, AMOUNTS) && !request.amountsIgnored)
    throw new NoTable(
      'A book needs a row of headings with Deal, Class and Current face or Original face, and optionally Price.',
    );
  const body = all.slice(top + 1).filter((row) => isPosition(row, table));
  if (!body.length) throw new InputError('A book needs at least one position below its headings, and this has none.');
  refuseTooMany(body.length);
  warnings.push(...settleByCells(table, body));
  const reader = rowReader(table, body, request);
  const rows = withoutSums(body.map(reader.read));
  warnings.push(
    ...reader.warnings,
    ...(request.amountsIgnored ? [] : [...askAndWarn(table, rows), ...unitWarnings(table, rows)]),
  );
  const asOf = dateAbove(all.slice(0, top)) ?? reader.asOf;
  return { layout: 'A table', asOf, rows, ...columnsRead(table), warnings };
}

export const readHoldingsTable = fromAnySheet(readPositions);
