import { inThirtySeconds } from '../deal/numbers.ts';
import { type Cell, type Column, ERROR, type Format } from './model.ts';

const formatters = new Map<number, Intl.NumberFormat>();

export function money(amount: number, decimals = 0): string {
  if (!formatters.has(decimals))
    formatters.set(
      decimals,
      new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
    );
  return (formatters.get(decimals) as Intl.NumberFormat).format(amount).replace(/^-(?=[0.]+$)/, '');
}

export function plain(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 12 });
}

export function capitalised(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

export function short(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return '0';
  return size < 1e-4 || size >= 1e9 ? value.toExponential(2) : size >= 1000 ? money(value) : value.toPrecision(3);
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${short(1000 * seconds)} ms` : `${short(seconds)} s`;
}

export function formatCell(cell: Cell, format?: Format): string {
  if (typeof cell === 'string') return cell;
  if (cell === null || !Number.isFinite(cell)) return format === undefined ? '' : '–';
  if (format === 'short' || Math.abs(cell) >= 1e16) return short(cell);
  if (format === 'ticks') return inThirtySeconds(cell);
  if (format === 'plain' || format === undefined) return plain(cell);
  return money(cell, format === 'money' ? 0 : format);
}

/** A half-width is never shown as less than its last digit, which would read as exact. */
export function cellIn({ label, format }: Column, cell: Cell): string {
  const least =
    label === ERROR && typeof format === 'number' && typeof cell === 'number' && cell > 0 ? 10 ** -format : 0;
  return formatCell(least ? Math.max(least, cell as number) : cell, format);
}

/** Text with its control characters, which could steer a terminal, replaced. Line ends are kept. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, (mark) =>
    mark === '\t' || mark === '\r' ? ' ' : '\ufffd',
  );
}

export function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** Desks quote convexity as years² over 100. */
export function deskConvexity(convexity: number | null | undefined): number | null {
  return finite((convexity ?? Number.NaN) / 100);
}

/** The error bar is left out if it would not change the last digit shown. */
export function withHalfWidth(
  mean: number | null,
  halfWidth: number | null | undefined,
  decimals: number,
): string | false {
  const shows = (halfWidth ?? 0) >= 0.5 * 10 ** -decimals;
  return mean !== null && `${money(mean, decimals)}${shows ? ` ± ${money(halfWidth as number, decimals)}` : ''}`;
}
