// Numbers as spreadsheets and data vendors write them.

export type DecimalMark = 'point' | 'comma';

const MISSING =
  /^(|\.|-+|—|–|\?|n\.?\/?[ad]\.?|nc|nan|null|none|missing|#n\/a( n\/a)?|#na|not (available|applicable))$/i;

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
export function markShownBy(cell: string): DecimalMark | undefined {
  const text = bare(cell);
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) return undefined;
  return (['point', 'comma'] as const).find((mark) => /[.,]/.test(text) && readNumber(cell, mark) !== undefined);
}

const FORMS = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[+-]?\d{1,2})?$/i,
};

/** With no mark given, the number is taken to be under 1,000, so that a lone comma or point is the decimal mark. */
export function readNumber(cell: string, mark?: DecimalMark): number | undefined {
  if (cell.length > 40) return undefined;
  if (mark !== 'comma' && /^\d+(\.\d+)?$/.test(cell)) return Number(cell);
  const text = bare(cell);
  const style = mark ?? (text.includes(',') && !text.includes('.') ? 'comma' : 'point');
  if (!FORMS[style].test(text)) return undefined;
  return Number(style === 'point' ? text.replaceAll(',', '') : text.replaceAll('.', '').replace(',', '.'));
}

/** Rids a rate of the rounding that scaling or averaging it leaves. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}
