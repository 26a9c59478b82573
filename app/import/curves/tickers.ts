// Vendors' names for the points of a dollar curve.
import type { QuotedType } from '../../../engine/market/bootstrap.ts';
import { parseTenor, type Tenor } from '../../../engine/market/tenor.ts';

const SUFFIX = /(\s+[a-z]{3,4})?\s+(curncy|index|govt)$|=\w*$/i;
/** After the years, A to K add one to eleven months, and Z makes them weeks. */
const SWAP = /^US(?:SW(?:AP)?|OSFR|SO)(\d{0,2})([A-KZ]?)$/i;
const OTHERS: [code: RegExp, tenor: string, type: QuotedType][] = [
  [/^DSWP(\d+)$/i, '$1Y', 'swap'],
  [/^(?:ICERATES\d{4}USD|USD(?:SROIS|SB3L|AM3L))(\d+[WMY])$/i, '$1', 'swap'],
  [/^(?:USGG|H15T)(\d+[MY])R?$/i, '$1', 'par'],
  [/^US(\d+[MY])T$/i, '$1', 'par'],
  [/^GT(\d+)$/i, '$1Y', 'par'],
];
/** Swaps against LIBOR, whose fixed legs are not SOFR's. */
export const LIBOR_SWAP = /^(USSW|DSWP|ICERATES|USD(SB|AM)3L)/i;

export function readTicker(cell: string): { tenor?: Tenor; type: QuotedType } | undefined {
  if (cell.length > 40) return undefined;
  const code = cell.replace(SUFFIX, '');
  const [swap, count, letter] = SWAP.exec(code.toUpperCase()) ?? [];
  if (swap) {
    const tenor =
      letter === 'Z' ? `${count}W` : letter ? `${12 * Number(count) + letter.charCodeAt(0) - 64}M` : `${count}Y`;
    return { tenor: parseTenor(tenor), type: 'swap' };
  }
  const other = OTHERS.find(([pattern]) => pattern.test(code));
  return other && { tenor: parseTenor(code.replace(other[0], other[1])), type: other[2] };
}
