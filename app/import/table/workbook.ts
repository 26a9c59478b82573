// Reads xlsx here, since a number's format is needed to tell 4.2% from 0.042, and a sheet is too large to hold as cells.

import { strFromU8, type UnzipFileInfo, unzipSync } from 'fflate';
import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { suggestion } from '../../issues.ts';
import { UNCALCULATED } from './cells.ts';
import type { OnRow } from './delimited.ts';
import { numberFormats, PLAIN } from './workbook-formats.ts';
import { attribute, DAMAGED, elements, SLICE, slices, stringOf, textOf, unescaped } from './workbook-xml.ts';

const MOST_NAMED = 3;
const LAST_COLUMN = 16_384;

export interface Workbook {
  /** The visible ones. */
  sheets: string[];
  /** The addresses of the first cells read so far whose formulas have no result. */
  uncalculated: string[];
  read(sheet: string, onRow: OnRow, pause: () => Promise<void>): Promise<void>;
}

function refuseOtherArchives(names: string[]): void {
  if (names.includes('xl/workbook.xml')) return;
  throw new InputError(
    names.includes('content.xml') || names.includes('xl/workbook.bin')
      ? 'This is an .ods or .xlsb workbook. Save it as xlsx or CSV.'
      : `This is a zip archive, not a table. Unpack it, and choose one of its files: ${names.slice(0, 5).join(', ').slice(0, 200)}.`,
  );
}

/** No part is given more memory than the archive's directory declares for it. */
function unpacker(bytes: Uint8Array): (name: string) => Uint8Array {
  const unzip = (filter: (entry: UnzipFileInfo) => boolean): Uint8Array[] => {
    try {
      return Object.values(unzipSync(bytes, { filter }));
    } catch {
      throw new InputError(DAMAGED);
    }
  };
  const entries: UnzipFileInfo[] = [];
  unzip((entry) => !entries.push(entry));
  refuseOtherArchives(entries.map(({ name }) => name.toLowerCase()));
  const unpacked = entries.reduce((total, { originalSize }) => total + originalSize, 0);
  if (unpacked > LIMITS.workbookBytes)
    throw new InputError(
      `The workbook unpacks to ${Math.ceil(unpacked / 2 ** 20)} MB, over the limit of 500 MB. Save the sheet as CSV.`,
    );
  return (name) => unzip((entry) => entry.name.toLowerCase() === name.toLowerCase())[0] ?? new Uint8Array();
}

/** A part that is longer than its declared size comes out cut short. */
function whole(part: Uint8Array): Uint8Array {
  const end = strFromU8(part.subarray(-200));
  if (part.length && !/(worksheet|chartsheet|sst)>\s*$|<(\w+:)?(sst|worksheet)\b[^<]*\/>\s*$|"\s*\/>\s*$/.test(end))
    throw new InputError(DAMAGED);
  return part;
}

function sheetPaths(book: string, links: string): Map<string, string> {
  const targets = new Map(
    [...elements(links, 'Relationship')].map(({ attributes }) => [
      attribute(attributes, 'Id'),
      attribute(attributes, 'Target'),
    ]),
  );
  return new Map(
    [...elements(book, 'sheet')]
      .filter(({ attributes }) => !/hidden/i.test(attribute(attributes, 'state') ?? ''))
      .map(({ attributes }) => [
        unescaped(attribute(attributes, 'name') ?? ''),
        `xl/${targets.get(attribute(attributes, '\\w+:id'))?.replace(/^\/?xl\//, '')}`,
      ]),
  );
}

function columnOf(attributes: string): number {
  const letters = /^[A-Z]+/.exec(attribute(attributes, 'r') ?? '')?.[0] ?? '';
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0);
}

export function openWorkbook(bytes: Uint8Array): Workbook {
  const part = unpacker(bytes);
  const [book, links, styles] = ['workbook.xml', '_rels/workbook.xml.rels', 'styles.xml'].map((name) =>
    strFromU8(part(`xl/${name}`).subarray(0, 16 * SLICE)),
  );
  const paths = sheetPaths(book, links);
  const sheets = [...paths.keys()];
  if (!sheets.length) throw new InputError(DAMAGED);
  const formats = numberFormats(styles, /date1904=["'](1|true)/.test(book) ? '1904-01-01' : '1899-12-30');
  // Libraries that write formulas store 0 or nothing for their results, and ask the spreadsheet to calculate.
  const awaitsCalculation = /fullCalcOnLoad=["'](1|true)/.test(book);
  const [shared, uncalculated]: string[][] = [[], []];
  for (const xml of slices(whole(part('xl/sharedStrings.xml')), 'si'))
    for (const { body } of elements(xml, 'si')) shared.push(stringOf(body, 't'));

  function cellText(attributes: string, body: string): string {
    const type = attribute(attributes, 't') ?? 'n';
    if (type === 'inlineStr') return stringOf(body, 't');
    const value = textOf(body, 'v');
    const unset = value ? awaitsCalculation && value === '0' : type !== 'str' || awaitsCalculation;
    if (unset && /<(\w+:)?f[\s/>]/.test(body)) {
      if (uncalculated.length < MOST_NAMED) uncalculated.push(attribute(attributes, 'r')?.slice(0, 12) ?? '?');
      return UNCALCULATED;
    }
    if (type === 's') return shared[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    if (type !== 'n' || !value) return stringOf(body, 'v');
    return (formats[Number(attribute(attributes, 's') ?? 0)] ?? PLAIN)(Number(value));
  }

  async function read(sheet: string, onRow: OnRow, pause: () => Promise<void>): Promise<void> {
    const path = paths.get(sheet);
    if (!path) throw new InputError(`The workbook has no sheet "${sheet}". ${suggestion(sheet, sheets)}`);
    let row = 0;
    for (const xml of slices(whole(part(path)), 'row')) {
      for (const line of elements(xml, 'row')) {
        const cells: string[] = [];
        for (const { attributes, body } of elements(line.body, 'c')) {
          const column = Math.min(columnOf(attributes), LAST_COLUMN);
          while (cells.length < column - 1) cells.push('');
          cells.push(cellText(attributes, body));
        }
        row = Number(attribute(line.attributes, 'r')) || row + 1;
        onRow(cells, row);
      }
      await pause();
    }
  }
  return { sheets, read, uncalculated };
}
