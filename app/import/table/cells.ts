// Numbers as spreadsheets and data vendors write them.
import { Ambiguity } from './question.ts';

export const DECIMAL_MARKS = { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' };
export type DecimalMark = keyof typeof DECIMAL_MARKS;

const MISSING =
  /^(|\.|-+|—|–|\?|n\.?\/?[ad]\.?|nc|nan|null|none|missing|#n\/a( n\/a)?|#na|not (available|applicable))$/i;

/** Stands for a workbook's formula that has no result. Like any error cell, it matters only where it is used. */
export const UNCALCULATED = '#UNCALCULATED!';

/** A spreadsheet's error, which is never taken as a blank where a blank would mean "none". */
export function isError(cell: string): boolean {
  return /^#(N\/A|[A-Z/0]+[!?])/i.test(cell.trim());
}

/** An error other than #N/A, which publishers also write for a figure that does not exist. */
export function isBroken(cell: string): boolean {
  return isError(cell) && !isMissing(cell);
}

/** A row's cell, trimmed. It is empty if the row is short or the table has no such column. */
export function cellAt(cells: string[], column: number | undefined): string {
  return column === undefined ? '' : (cells[column]?.trim() ?? '');
}

export function isMissing(cell: string | undefined): boolean {
  return cell === undefined || MISSING.test(cell.trim());
}

/** The cell without its currency, percent sign, text guard and spaces, and with any minus in front. */
function bare(cell: string): string {
  return cell
    .normalize('NFKC')
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .replace(/[\s$€£%'’]|usd/gi, '')
    .replace('−', '-')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
}

/** Which mark a number shows to be the decimal one, if it does. `1,234` shows neither. */
function markShownBy(cell: string): DecimalMark | undefined {
  const text = bare(cell);
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) return undefined;
  return (['point', 'comma'] as const).find((mark) => /[.,]/.test(text) && readNumber(cell, mark) !== undefined);
}

/** The mark that a sample of a table's amounts and rates uses for decimals. */
export function decimalMarkOf(amounts: string[], rates: string[]): DecimalMark {
  const shown = amounts.map(markShownBy).find(Boolean);
  if (shown) return shown;
  const rate = rates.find((cell) => /\d[.,]\d/.test(cell));
  if (rate) return rate.includes(',') ? 'comma' : 'point';
  const unclear = amounts.find((cell) => /\d\.\d{3}(?!\d)/.test(cell));
  if (unclear)
    throw new Ambiguity({
      field: 'decimalMark',
      text: `In amounts such as ${unclear}, the point could mark decimals or thousands.`,
      choices: DECIMAL_MARKS,
    });
  return 'point';
}

const FORMS = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[+-]?\d{1,2})?$/i,
};

/** With no mark given, the number is taken to be under 1,000, so that a lone comma or point is the decimal mark. */
export function readNumber(cell: string, mark?: DecimalMark): number | undefined {
  if (!cell || cell.length > 40) return undefined;
  if (mark !== 'comma' && /^\d+(\.\d+)?$/.test(cell)) return Number(cell);
  const text = bare(cell);
  const style = mark ?? (text.includes(',') && !text.includes('.') ? 'comma' : 'point');
  if (!FORMS[style].test(text)) return undefined;
  return Number(style === 'point' ? text.replaceAll(',', '') : text.replaceAll('.', '').replace(',', '.'));
}

const AMOUNT_UNITS: [unit: RegExp, scale: number][] = [
  [/\b(bn|billions?)\b/i, 1e9],
  [/\b(mm|mn|mil|millions?)\b|[($]m\)/i, 1e6],
  [/\b(000'?s?|k|thousands?)\b/i, 1e3],
];

/** What a heading such as `Face ($mm)` multiplies its amounts by. */
export function amountScale(heading: string): number {
  return AMOUNT_UNITS.find(([unit]) => unit.test(heading))?.[1] ?? 1;
}

export function unusable(what: string, cell = ''): string {
  return isMissing(cell) ? `No ${what}` : `The ${what} is not usable: ${cell.trim().slice(0, 30)}`;
}

/** Rids a rate of the rounding that scaling or averaging it leaves. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}
