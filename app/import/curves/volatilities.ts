import { InputError } from '../../../engine/errors.ts';
import type { SwaptionQuote } from '../../../engine/market/rates/calibration.ts';
import { parseTenor, type Tenor, tenorOfYears } from '../../../engine/market/tenor.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { isMissing, readNumber, tidy } from '../table/cells.ts';
import { findColumns } from '../table/columns.ts';
import { expecting } from '../table/likeness.ts';
import { Ambiguity, NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { isComment, isSummary, type Reading, type Row, readSmallTable, type TableRequest } from '../table/table.ts';

const UNITS = {
  bp: { label: 'Basis points a year', inBp: 1 },
  'bp-daily': { label: 'Basis points a day', inBp: Math.sqrt(252) },
  percent: { label: 'Percent a year', inBp: 100 },
  decimal: { label: 'Decimals a year', inBp: 1e4 },
};
export type VolatilityUnits = keyof typeof UNITS;
export const VOLATILITY_UNITS = Object.fromEntries(Object.entries(UNITS).map(([name, { label }]) => [name, label]));

export const EXPIRY_SIDES = { down: 'Expiries run down the side', across: 'Expiries run across the top' };

export interface VolatilityRequest extends TableRequest {
  expiries?: keyof typeof EXPIRY_SIDES;
  volUnits?: VolatilityUnits;
}

export interface LabelledQuote extends SwaptionQuote {
  expiry: string;
  tenor: string;
}

interface Entry {
  expiry: string;
  tenor: string;
  cell: string;
  row: number;
}

const MOST_QUOTES = 1000;
const NO_MATRIX =
  'No volatility matrix was found. It needs swap tenors such as 1Y and 10Y across the top, and option expiries down the side.';

function termIn(cell: string): Tenor | undefined {
  const years = readNumber(cell);
  return years === undefined ? parseTenor(cell) : tenorOfYears(years);
}

function fromList(rows: Row[]): Entry[] | undefined {
  for (const [i, { cells: headings }] of rows.slice(0, 50).entries()) {
    const { expiry, tenor, vol } = findColumns(headings, {
      expiry: ['expiry'],
      tenor: ['tenor', 'swap'],
      vol: ['volatility'],
    });
    if (expiry === undefined || tenor === undefined || vol === undefined) continue;
    return rows.slice(i + 1).map(({ cells, row }) => ({
      expiry: cells[expiry] ?? '',
      tenor: cells[tenor] ?? '',
      cell: cells[vol] ?? '',
      row,
    }));
  }
  return undefined;
}

/** Expiries run down the side unless the corner says otherwise. Only they are ever under a year. */
function expirySide(corner: string, down: string[], across: string[]): keyof typeof EXPIRY_SIDES {
  const [shortDown, shortAcross] = [down, across].map((labels) =>
    labels.some((cell) => (termIn(cell)?.years ?? 1) < 1),
  );
  if (/^(swap )?tenor\W+(option )?expiry$/i.test(corner)) return 'across';
  const namesTenor = /^(swap )?tenor$/i.test(corner);
  if (shortDown || /^(option|expir)/i.test(corner) || !(namesTenor || shortAcross)) return 'down';
  if (namesTenor && shortAcross) return 'across';
  throw new Ambiguity({
    field: 'expiries',
    text: 'It is not clear which side of the matrix has the option expiries.',
    choices: EXPIRY_SIDES,
  });
}

/** Strikes are rates or offsets from the money. Swap tenors with no unit are whole years, but for the shortest. */
function refuseSmile(labels: string[], title: string): void {
  const figures = labels.filter(
    (cell) => !parseTenor(cell) && (/^atm/i.test(cell) || /^[+-]?[\d.,]+\s*(%|bps?)?$/i.test(cell)),
  );
  const isStrike = (cell: string): boolean => {
    const years = /^[\d.,]+$/.test(cell) ? (readNumber(cell) ?? 0) : 0;
    return years < 0.2 || years > 50 || (years > 2 && !Number.isInteger(years));
  };
  if (figures.length > 1 && (figures.some(isStrike) || /strike|smile|skew|moneyness/i.test(title)))
    throw new NoTable(
      `This seems to be a smile: ${figures.slice(0, 4).join(', ')} are strikes, not swap tenors. Export the at-the-money matrix, with tenors such as 1Y and 10Y.`,
    );
}

function fromMatrix(rows: Row[], given: VolatilityRequest['expiries'], warnings: string[]): Entry[] {
  const labels = (cells: string[]): string[] => cells.filter((cell) => parseTenor(cell));
  const hasFigures = ({ cells }: Row): boolean => cells.some((cell) => readNumber(cell) !== undefined);
  const firstQuote = rows.findIndex((row) => labels(row.cells).length > 0 && hasFigures(row));
  if (firstQuote > 0 && !rows.slice(0, firstQuote).some(({ cells }) => labels(cells).length > 1))
    refuseSmile(
      rows[firstQuote - 1].cells,
      rows
        .slice(0, firstQuote)
        .flatMap(({ cells }) => cells)
        .join(' '),
    );
  const labelled = rows.findIndex((row) => labels(row.cells).length && !hasFigures(row));
  const top =
    labelled >= 0 ? labelled : rows.findIndex(({ cells }) => !termIn(cells[0]) && cells.filter(termIn).length > 1);
  const first = rows.findIndex((row, i) => i > top && hasFigures(row));
  const end = rows.findIndex((row, i) => i > first && labels(row.cells).length > 1 && !hasFigures(row));
  if (end > 0) warnings.push(`Another matrix starts at row ${rows[end].row}. Only the first was read.`);
  const body = rows
    .slice(top + 1, end > 0 ? end : undefined)
    .filter((row) => hasFigures(row) && !row.cells.some((cell) => /^(atm )?strikes?$/i.test(cell)));
  if (top < 0 || !body.length) throw new NoTable(NO_MATRIX);
  const tenorsIn = (column: number): number => labels(body.map(({ cells }) => cells[column] ?? '')).length;
  const marked = range(body[0].cells.length).find((column) => 2 * tenorsIn(column) >= body.length);
  const side = marked ?? body[0].cells.findIndex(Boolean);
  const cornerless = !!termIn(rows[top].cells[side] ?? '');
  if (cornerless && marked === undefined) throw new NoTable(NO_MATRIX);
  const down = body.map(({ cells }) => cells[side] ?? '');
  if (!down.some(termIn)) throw new NoTable(NO_MATRIX);
  refuseSmile(down, rows[top].cells[side] ?? '');
  refuseSmile(rows[top].cells, rows[top].cells[side] ?? '');
  if (labelled < 0) warnings.push('The labels across the top have no unit, and were read as years.');
  // A pasted matrix may lack its corner cell.
  const header = cornerless ? ['', ...rows[top].cells] : rows[top].cells;
  const flipped = (given ?? expirySide(header[side] ?? '', down, header)) === 'across';
  return body.flatMap(({ cells, row }) =>
    cells.flatMap((cell, column) => {
      const [label, across] = [cells[side] ?? '', header[column] ?? ''];
      if (column === side || (!termIn(across) && readNumber(cell) === undefined)) return [];
      return [flipped ? { expiry: across, tenor: label, cell, row } : { expiry: label, tenor: across, cell, row }];
    }),
  );
}

/** Only two readings of a normal volatility are beyond doubt: 95 is basis points, and 0.0095 a decimal. */
function unitsOf(entries: Entry[], warnings: string[]): VolatilityUnits {
  const middle = entries.slice().sort((a, b) => (readNumber(a.cell) as number) - (readNumber(b.cell) as number))[
    entries.length >> 1
  ].cell;
  const size = readNumber(middle) as number;
  if (middle.includes('%') && size > 5)
    throw new InputError(`Volatilities such as ${middle} look lognormal (Black). Export normal volatilities instead.`);
  if (middle.includes('%')) return 'percent';
  const units = size >= 40 ? 'bp' : size < 0.03 ? 'decimal' : undefined;
  if (!units)
    throw new Ambiguity({
      field: 'volUnits',
      text: `The unit of normal volatilities such as ${middle} is not clear.`,
      choices: VOLATILITY_UNITS,
    });
  warnings.push(`The volatilities were read as normal, in ${UNITS[units].label.toLowerCase()}, going by their size.`);
  return units;
}

async function readVolatilities(
  request: VolatilityRequest,
  reading: Reading,
): Promise<{ quotes: LabelledQuote[]; warnings: string[] }> {
  const { rows, warnings } = await readSmallTable(request, reading);
  const table = rows.filter(({ cells }) => !isComment(cells) && !isSummary(cells));
  const found =
    fromList(table) ??
    expecting('a matrix of swaption volatilities', table, NO_MATRIX, () =>
      fromMatrix(table, request.expiries, warnings),
    );
  const entries = found.filter(({ cell }) => !isMissing(cell));
  if (!entries.length) throw new NoTable(NO_MATRIX);
  if (entries.length > MOST_QUOTES)
    throw new InputError(
      `There are ${entries.length} volatilities, over the limit of ${MOST_QUOTES}. Keep one at-the-money matrix.`,
    );
  const title = rows
    .filter(({ row }) => row < entries[0].row)
    .flatMap(({ cells }) => cells)
    .join(' ');
  if (/\bblack\b|log.?normal/i.test(title) && !/(?<!log.?)normal|bachelier/i.test(title))
    throw new InputError('The table says that these are lognormal (Black) volatilities. Export normal ones instead.');
  const seen = new Map<string, string>();
  for (const { expiry, tenor, cell, row } of entries) {
    const label = [expiry, tenor].find((text) => !termIn(text));
    if (label !== undefined)
      throw new InputError(`Row ${row}: "${label.slice(0, 40)}" is not an expiry or tenor. Write it as 6M or 10Y.`);
    if (!((readNumber(cell) ?? 0) > 0))
      throw new InputError(
        `Row ${row}: the ${expiry} into ${tenor} volatility, "${cell.slice(0, 40)}", is not a positive number. Correct it, or leave it blank.`,
      );
    const key = `${termIn(expiry)?.years} ${termIn(tenor)?.years}`;
    if ((seen.get(key) ?? cell) !== cell)
      throw new InputError(
        `Row ${row}: ${expiry} into ${tenor} is given twice, as it is in a smile with several strikes. Keep one at-the-money volatility for each.`,
      );
    seen.set(key, cell);
  }
  const { inBp } = UNITS[request.volUnits ?? unitsOf(entries, warnings)];
  const quotes = entries.map(({ cell, row, ...labels }) => {
    const [expiry, tenor] = [termIn(labels.expiry), termIn(labels.tenor)] as Tenor[];
    const volatilityBp = tidy((readNumber(cell) as number) * inBp);
    if (volatilityBp > 2000)
      throw new InputError(
        `Row ${row}: ${cell} comes to ${Math.round(volatilityBp)} bp a year, which is too high for a normal volatility. Check it and its unit.`,
      );
    return {
      expiry: expiry.label,
      tenor: tenor.label,
      expiryYears: expiry.years,
      tenorYears: tenor.years,
      volatilityBp,
    };
  });
  return { quotes: quotes.sort((a, b) => a.expiryYears - b.expiryYears || a.tenorYears - b.tenorYears), warnings };
}

export const importVolatilities = fromAnySheet(readVolatilities);
