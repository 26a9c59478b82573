// A prospectus's tables of average lives, decrements and yields, as they copy out of its PDF.

import { InputError } from '../../../engine/errors.ts';
import { splitDate } from '../../../engine/market/dates.ts';
import type { SpeedUnit } from '../../../engine/mortgage/structure/projection.ts';
import { MOST_PRINTED } from '../../deal/schema.ts';
import { money } from '../../report/format.ts';

export interface PrintedCell {
  /** From 1, in the pasted text. */
  line: number;
  /** Which table of the text it is in, from 0. */
  table: number;
  name: string;
  figure: 'life' | 'decrement' | 'yield';
  unit: SpeedUnit;
  speed: number;
  /** For a decrement: years from settlement. */
  year?: number;
  /** For a yield. */
  indexPct?: number;
  text: string;
  /** Missing for a star. */
  value?: number;
}

export interface PrintedTables {
  cells: PrintedCell[];
  /** The prices that the text assumes. */
  prices: Map<string, number>;
  /** Names in it that the deal does not have. */
  strangers: string[];
}

const FIGURE = /^(\*+|\(?[-−]?(\d+\.?\d*|\.\d+)%?\)?%?)$/;
const MONTH_NAME =
  /^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?[ -](?:\d{1,2},? )?(\d{4})$|^(\d{4})-\d\d(?:-\d\d)?$/i;
const MOST_LINES = 20_000;

function figureIn(text: string): number | undefined {
  return text.startsWith('*') ? undefined : Number(text.replace(/^[(−]/, '-').replace(/[%)]/g, ''));
}

/** A line as its label and the figures that end it. Dot leaders are dropped, and a date's year stays in the label. */
function partsOf(line: string): { label: string; figures: string[] } {
  const words = line
    .replace(/(\s?\.){2,}/g, ' ')
    .replace(/(\d),(\d)/g, '$1.$2')
    .replace(/(\d) %/g, '$1%')
    .split(/[\s|]+/)
    .filter(Boolean);
  let first = words.findLastIndex((word) => !FIGURE.test(word)) + 1;
  const dated = [1, 2].find((more) => first && MONTH_NAME.test(words.slice(0, first + more).join(' ')));
  first += dated ?? 0;
  return { label: words.slice(0, first).join(' '), figures: words.slice(first) };
}

/** "FB and SB", or "BA, BE† and BC(1) Classes". */
function namesIn(label: string): string[] {
  return label
    .replace(/\(\d\)|[†‡*]|\b(the|class(es)?)\b/gi, ' ')
    .split(/,|\band\b|&/)
    .map((name) => name.trim())
    .filter(Boolean);
}

/** Speeds rise across a heading, and start again for each class beside the first. */
function speedsIn({ label, figures }: ReturnType<typeof partsOf>, known: string[]): number[][] | undefined {
  const speeds = figures.map((text) => figureIn(text) ?? -1);
  const marked =
    figures.every((text) => /^\d+%$/.test(text)) ||
    /^(class(es)?|date|distribution date|psa|cpr|speeds?|index|sofr|libor)$/i.test(label);
  if (
    !figures.length ||
    !marked ||
    speeds.some((speed) => speed < 0) ||
    known.includes(label) ||
    /^(initial|pre-?tax|yield)/i.test(label) ||
    MONTH_NAME.test(label)
  )
    return undefined;
  const starts = speeds.flatMap((speed, i) => (!i || speed <= speeds[i - 1] ? [i] : []));
  const runs = starts.map((start, i) => speeds.slice(start, starts[i + 1]));
  return runs.every((run) => run.length > 1) || (speeds.length === 1 && label) ? runs : undefined;
}

export function readPrintedTables(text: string, known: string[], settlement: string): PrintedTables {
  const lines = text.replace(/[\u00a0\u2009\u202f]/g, ' ').split(/\r\n?|\n/);
  if (text.length > MOST_PRINTED || lines.length > MOST_LINES || lines.some((line) => line.length > 2000))
    throw new InputError(
      `The printed tables are over the limit of ${money(MOST_PRINTED)} characters, ${money(MOST_LINES)} lines or 2,000 characters a line. Paste only the tables.`,
    );
  const [cells, prices, strangers] = [[] as PrintedCell[], new Map<string, number>(), new Set<string>()];
  let [unit, table, runs, headed] = ['psa' as SpeedUnit, -1, [] as number[][], [] as string[][]];

  for (const [i, line] of lines.entries()) {
    const parts = partsOf(line);
    let { label, figures } = parts;
    const width = runs.flat().length;
    if (/\b(PSA|CPR)\b/.test(line)) unit = /\bPSA\b/.test(line) ? 'psa' : 'cpr';
    const speeds = speedsIn(parts, known);
    if (speeds) {
      [runs, table] = [speeds, table + 1];
      continue;
    }
    if (figures.length === 1 && known.includes(label) && (width !== 1 || figures[0].endsWith('%'))) {
      prices.set(label, figureIn(figures[0]) as number);
      continue;
    }
    if (figures.length < Math.min(2, width || 2)) {
      const titled = /sensitivity of (.+?) class/i.exec(line)?.[1] ?? (known.includes(label) ? label : undefined);
      const beside = titled ? [titled] : [...line.matchAll(/(.+?)\s+Class(?:es)?\b/g)].map(([, names]) => names);
      const classes = beside.length
        ? beside
        : [...line.matchAll(/\bClass(?:es)?\s+(.+?)(?=\s+Class|\s*$)/g)].map(([, names]) => names);
      if (
        classes.length &&
        classes.every((names) => namesIn(names).every((name) => known.includes(name) || /^[A-Z0-9-]{1,5}$/.test(name)))
      )
        headed = classes.map(namesIn);
      continue;
    }
    if (!width) continue;
    const indexed = !label && figures.length === width + 1;
    if (indexed) [label, ...figures] = figures;
    // A class may be named by a number, or end in one.
    else if (figures.length === width + 1 && known.includes(`${label} ${figures[0]}`))
      [label, figures] = [`${label} ${figures[0]}`, figures.slice(1)];
    if (figures.length !== width)
      throw new InputError(
        `Line ${i + 1} has ${figures.length} figures, and the heading above it has ${width} speeds. Paste whole rows.`,
      );
    const date = MONTH_NAME.exec(label);
    const level = /^(\d*\.?\d+)%?( (and|or) (above|below))?$/.exec(label);
    const figure = date || /^initial/i.test(label) ? 'decrement' : level || /yield/i.test(label) ? 'yield' : 'life';
    const own = figure === 'life' && !/life|\(years\)|^wal\b/i.test(label);
    if (!own && headed.length !== runs.length)
      throw new InputError(
        `Line ${i + 1}: it is not clear which class this is for. Paste the heading that names ${runs.length > 1 ? `its ${runs.length} classes` : 'its class'} too, such as "BA Class".`,
      );
    const year =
      figure === 'decrement' ? (date ? Number(date[2] ?? date[3]) - splitDate(settlement).year : 0) : undefined;
    const columns = runs.flatMap((run, r) => run.map((speed) => ({ speed, names: own ? namesIn(label) : headed[r] })));
    for (const [c, { speed, names }] of columns.entries()) {
      for (const name of names) {
        if (!known.includes(name)) strangers.add(name);
        else
          cells.push({
            line: i + 1,
            table,
            name,
            figure,
            unit,
            speed,
            year,
            indexPct: level ? Number(level[1]) : undefined,
            text: figures[c],
            value: figureIn(figures[c]),
          });
      }
    }
  }
  return { cells, prices, strangers: [...strangers] };
}
