// Standard error: progress, warnings and refusals.
import { printable } from '../report/format.ts';

const BAR = 24;
const REDRAW_MS = 100;
let lastDrawn = performance.now();
let drawn = false;

export function showProgress(share: number, label: string): void {
  if (!process.stderr.isTTY || performance.now() - lastDrawn < REDRAW_MS) return;
  const filled = Math.round(BAR * Math.min(1, share));
  const line = `[${'#'.repeat(filled).padEnd(BAR, '-')}] ${String(Math.floor(100 * share)).padStart(3)}%  ${printable(label).replaceAll('\n', ' ')}`;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  [lastDrawn, drawn] = [performance.now(), true];
}

export function clearProgress(): void {
  if (drawn) process.stderr.write('\r\x1b[K');
  drawn = false;
}

/** A password is taken out of any URL, in case one was typed where it does not belong. */
export function say(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message.replace(/(\w+:\/\/)(?!:PASSWORD@HOST:)\S*@/g, '$1…@')).trimEnd()}\n`);
}

/** Aborts on Ctrl-C or a request to stop. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'])
    process.on(name, () => (controller.signal.aborted ? process.exit(1) : controller.abort()));
  return controller.signal;
}
