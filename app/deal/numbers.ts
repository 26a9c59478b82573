// Numbers as people type them into a field or a flag.

const SCALES: Record<string, number> = { '': 0, '%': 0, k: 3, mm: 6, mn: 6, million: 6, b: 9, bn: 9, billion: 9 };
const AMOUNT = /^([+-]?)\$?((?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e([+-]?\d{1,3}))? ?([a-z%]*)$/;
const FRACTION = /^(\d{1,2}) (\d{1,2})\/(2|4|8|16|32) ?%?$/;
const THIRTY_SECONDS = /^(\d{1,6})[-:']([0-2]\d|3[01]|\d$)([0-7+]?)$/;

/** Reads `400mm`, `1,250,000`, `4 3/8` and `7.5%`, which is 7.5. A lone `m` is refused: to some desks it means thousands. */
export function parseAmount(text: string): number | undefined {
  const fraction = FRACTION.exec(text.trim());
  if (fraction) return Number(fraction[1]) + Number(fraction[2]) / Number(fraction[3]);
  const parts = AMOUNT.exec(text.trim().toLowerCase().replace('−', '-'));
  if (!parts || !Object.hasOwn(SCALES, parts[4])) return undefined;
  const value = Number(`${parts[1]}${parts[2].replaceAll(',', '')}e${Number(parts[3] ?? 0) + SCALES[parts[4]]}`);
  return Number.isFinite(value) ? value : undefined;
}

/** Reads `101.5`, `101-16`, `101-16+` and `101-162`, whose last digit is eighths of a 32nd. */
export function parsePrice(price: string | number): number | undefined {
  if (typeof price === 'number') return Number.isFinite(price) ? price : undefined;
  const parts = THIRTY_SECONDS.exec(price.trim());
  if (parts) return Number(parts[1]) + (Number(parts[2]) + (parts[3] === '+' ? 4 : Number(parts[3])) / 8) / 32;
  return /^-?(\d{1,12}(\.\d*)?|\.\d+)$/.test(price.trim()) ? Number(price) : undefined;
}

export const PRICE_FORMS = 'a price such as 101.5, 101-16, 101-16+ or 101-162';

/** To the nearest eighth of a 32nd. */
export function inThirtySeconds(price: number): string {
  const eighths = Math.round(Math.abs(price) * 256);
  const last = eighths % 8;
  const ticks = String(Math.floor((eighths % 256) / 8)).padStart(2, '0');
  return `${price < 0 && eighths ? '-' : ''}${Math.floor(eighths / 256)}-${ticks}${last === 4 ? '+' : last || ''}`;
}
