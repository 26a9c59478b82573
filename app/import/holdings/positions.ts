import { InputError } from '../../../engine/errors.ts';
import { PRICE_FORMS, parseAmount, parsePrice } from '../../deal/numbers.ts';
import { amountScale, type DecimalMark, decimalMarkOf, isMissing, readNumber } from '../table/cells.ts';
import { seemsOther } from '../table/likeness.ts';
import { NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { findColumns, isComment, type Reading, readSmallTable, type TableRequest } from '../table/table.ts';

export interface Position {
  row: number;
  /** The deal file's path, relative to the book's. */
  deal: string;
  name: string;
  face: number;
  /** The face is an original one, to be multiplied by the class's factor. */
  original?: boolean;
  price?: number;
  /** Why the row cannot be valued, if it cannot. */
  error?: string;
}

const SPELLINGS = {
  deal: 'dealfile deal file dealpath path',
  name: 'class tranche instrument classname name cusip',
  face: 'currentface face faceamount currentpar par notional balance amount',
  original: 'originalface origface originalpar origpar originalbalance',
  side: 'side longshort direction buysell',
  price: 'price marketprice mktprice cleanprice currentprice px marketpx mktpx mark',
};
const [LONG, SHORT] = [/^(l|long|b|buy|bought)$/i, /^(s|short|sell|sold)$/i];
const MOST_POSITIONS = 20_000;

async function readPositions(
  request: TableRequest & { decimalMark?: DecimalMark },
  reading: Reading,
): Promise<{
  positions: Position[];
  warnings: string[];
  headings: string[];
  typed: { face: string; price: string }[];
}> {
  const { rows, warnings } = await readSmallTable(request, reading);
  const top = rows.slice(0, 50).findIndex(({ cells }) => {
    const { deal, name, face, original } = findColumns(cells, SPELLINGS);
    return ![deal, name, face ?? original].includes(undefined);
  });
  if (top < 0)
    throw new NoTable(
      `A book needs a row of headings with Deal, Class and Current face or Original face, and optionally Price.${seemsOther(rows, 'a book of positions')}`,
    );
  const headings = rows[top].cells;
  const columns = findColumns(headings, SPELLINGS);
  const isTotal = (cells: string[]): boolean =>
    /^(grand |sub-? ?)?totals?\b[^.]*$/i.test(cells.find(Boolean) ?? '') &&
    !(cells[columns.deal as number] && cells[columns.name as number]);
  const body = rows
    .slice(top + 1)
    .filter(
      ({ cells }) => !isTotal(cells) && (!isComment(cells) || cells[columns.face ?? (columns.original as number)]),
    );
  if (!body.length || body.length > MOST_POSITIONS)
    throw new InputError(
      `A book needs from 1 to ${MOST_POSITIONS.toLocaleString('en-US')} positions below its headings, and this has ${body.length}.`,
    );
  const column = (field: keyof typeof SPELLINGS): string[] =>
    body.map(({ cells }) => (cells[columns[field] ?? -1] ?? '').replace(/^'(?=[=+@-])/, ''));
  const [deals, names, currents, originals, sides, prices] = (
    ['deal', 'name', 'face', 'original', 'side', 'price'] as const
  ).map(column);
  const faces = currents.map((current, i) => current || originals[i]);
  const mark = request.decimalMark ?? decimalMarkOf(faces, prices);
  const unread = headings.filter((heading, i) => heading && !Object.values(columns).includes(i));
  if (columns.price === undefined && unread.length)
    warnings.push(
      `No column is headed Price, so every position is at zero OAS. These were not read: ${unread
        .slice(0, 12)
        .map((heading) => heading.slice(0, 40))
        .join(', ')}.`,
    );
  const factor = unread.find((heading) => /factor/i.test(heading));
  if (factor && !/current/i.test(headings[columns.face ?? -1] ?? 'current'))
    warnings.push(`"${factor.slice(0, 40)}" was not applied: each face was taken as a current face.`);
  const positions = body.map(({ row, cells }, i): Position => {
    const original = !currents[i] && !!originals[i];
    const scale = amountScale(headings[(original ? columns.original : columns.face) ?? -1] ?? '');
    const plain = readNumber(faces[i], mark);
    const face = plain === undefined ? parseAmount(faces[i]) : scale * plain;
    const price = isMissing(prices[i]) ? undefined : (parsePrice(prices[i]) ?? readNumber(prices[i]));
    const error = [
      cells.slice(headings.length).some(Boolean) &&
        'The row has more cells than there are headings. Put quotes around amounts that hold commas.',
      !deals[i] && "The deal file is missing. Give its path from the book's folder.",
      !names[i] && 'The class is missing. Give its name, or "collateral" for a pass-through.',
      !(Math.abs(face ?? Number.NaN) < 1e15) &&
        `The ${original ? 'original' : 'current'} face, "${faces[i].slice(0, 40)}", is not an amount. Write it as 25000000 or 25mm.`,
      sides[i] &&
        !SHORT.test(sides[i]) &&
        !LONG.test(sides[i]) &&
        `The side, "${sides[i].slice(0, 40)}", is neither Long nor Short.`,
      price === undefined && !isMissing(prices[i]) && `"${prices[i].slice(0, 40)}" is not ${PRICE_FORMS}.`,
    ].find(Boolean);
    return {
      row,
      deal: deals[i],
      name: names[i],
      face: SHORT.test(sides[i]) ? -Math.abs(face ?? 0) : (face ?? 0),
      original: original || undefined,
      price,
      error: error || undefined,
    };
  });
  return { positions, warnings, headings, typed: faces.map((face, i) => ({ face, price: prices[i] })) };
}

export const importPositions = fromAnySheet(readPositions);
