// Reads xlsx here because the libraries that read it drop number formats, and so cannot tell 4.2% from 0.042.
import { strFromU8, unzipSync } from 'fflate';
import { InputError } from '../../engine/errors.ts';
import { LIMITS } from '../../engine/limits.ts';
import { addDays } from '../../engine/market/dates.ts';
import { suggestion } from '../issues.ts';
import type { OnRow } from './delimited.ts';

const DAMAGED = 'This is not a readable xlsx workbook. Open it in a spreadsheet and save it again as xlsx or CSV.';
const SLICE = 2 ** 22;
const LAST_COLUMN = 16_384;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescaped(xml: string): string {
  return xml.replace(/&(?:#(x?)([\da-f]{1,6})|(\w+));/gi, (whole, hex, code, name) =>
    code
      ? String.fromCodePoint(Math.min(0x10ffff, Number.parseInt(code, hex ? 16 : 10) || 0))
      : (ENTITIES[name] ?? whole),
  );
}

const patterns = new Map<string, RegExp>();

function pattern(source: string, flags = ''): RegExp {
  if (!patterns.has(source)) patterns.set(source, new RegExp(source, flags));
  return patterns.get(source) as RegExp;
}

/** Each element of a kind that does not nest in itself. */
function* elements(xml: string, tag: string): Generator<{ attributes: string; body: string }> {
  for (const found of xml.matchAll(pattern(`<((?:\\w+:)?${tag})((?:\\s[^<>]*?)?)(/?)>`, 'g'))) {
    const start = found.index + found[0].length;
    const end = found[3] ? start : xml.indexOf(`</${found[1]}>`, start);
    if (end < 0) throw new InputError(DAMAGED);
    yield { attributes: found[2], body: xml.slice(start, end) };
  }
}

function attribute(attributes: string, name: string): string | undefined {
  return pattern(`\\s${name}=(["'])(.*?)\\1`).exec(attributes)?.[2];
}

function textOf(xml: string, tag: string): string {
  let text = '';
  for (const { body } of elements(xml, tag)) text += body;
  return text.includes('&') ? unescaped(text) : text;
}

/** A large part as pieces of text that each end with a whole element. */
function* slices(bytes: Uint8Array, tag: string): Generator<string> {
  const decoder = new TextDecoder();
  let pending = '';
  for (let at = 0; at < bytes.length; at += SLICE) {
    pending += decoder.decode(bytes.subarray(at, at + SLICE), { stream: true });
    const close = Math.max(pending.lastIndexOf(`</${tag}>`), pending.lastIndexOf(`:${tag}></`));
    const end = at + SLICE >= bytes.length ? pending.length : close < 0 ? 0 : pending.indexOf('>', close) + 1;
    yield pending.slice(0, end);
    pending = pending.slice(end);
  }
}

/** For each cell style, whether it shows a number as a date or as a percentage. */
function styleKinds(styles: string): ('date' | 'percent' | undefined)[] {
  const custom = new Map(
    [...elements(styles, 'numFmt')].map(({ attributes }) => [
      attribute(attributes, 'numFmtId'),
      attribute(attributes, 'formatCode'),
    ]),
  );
  return [...elements([...elements(styles, 'cellXfs')][0]?.body ?? '', 'xf')].map(({ attributes }) => {
    const id = attribute(attributes, 'numFmtId');
    const code = unescaped(custom.get(id) ?? '').replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
    if (id === '9' || id === '10' || code.includes('%')) return 'percent';
    return /^(1[4-7]|22)$/.test(id ?? '') || /[dy]|mmm/i.test(code) ? 'date' : undefined;
  });
}

function unpacker(bytes: Uint8Array): (name: string) => Uint8Array {
  const unzip = (filter: (entry: { name: string; originalSize: number }) => boolean): Uint8Array[] => {
    try {
      return Object.values(unzipSync(bytes, { filter }));
    } catch {
      throw new InputError(DAMAGED);
    }
  };
  let unpacked = 0;
  unzip(({ originalSize }) => {
    unpacked += originalSize;
    return false;
  });
  if (unpacked > LIMITS.workbookBytes)
    throw new InputError(
      `The workbook unpacks to ${Math.ceil(unpacked / 2 ** 20)} MB, over the limit of 500 MB. Save the sheet as CSV.`,
    );
  return (name) => unzip((entry) => entry.name.toLowerCase() === name.toLowerCase())[0] ?? new Uint8Array();
}

/** Reads the named sheet, or the first that is visible and not empty. Dates come as ISO text, and percentages with their sign. */
export async function readWorkbook(
  bytes: Uint8Array,
  wanted: string | undefined,
  onRow: OnRow,
  pause: () => Promise<void>,
): Promise<string[]> {
  const part = unpacker(bytes);
  const [book, links, styles] = ['workbook.xml', '_rels/workbook.xml.rels', 'styles.xml'].map((name) =>
    strFromU8(part(`xl/${name}`).subarray(0, 16 * SLICE)),
  );
  const targets = new Map(
    [...elements(links, 'Relationship')].map(({ attributes }) => [
      attribute(attributes, 'Id'),
      attribute(attributes, 'Target'),
    ]),
  );
  const sheets = [...elements(book, 'sheet')]
    .filter(({ attributes }) => !/hidden/i.test(attribute(attributes, 'state') ?? ''))
    .map(({ attributes }) => ({
      name: unescaped(attribute(attributes, 'name') ?? ''),
      path: `xl/${targets.get(attribute(attributes, '\\w+:id'))?.replace(/^\/?xl\//, '')}`,
    }));
  if (!sheets.length) throw new InputError(DAMAGED);
  const names = sheets.map(({ name }) => name);
  if (wanted !== undefined && !names.includes(wanted))
    throw new InputError(`The workbook has no sheet "${wanted}". ${suggestion(wanted, names)}`);
  const kinds = styleKinds(styles);
  const epoch = /date1904=["'](1|true)/.test(book) ? '1904-01-01' : '1899-12-30';
  const shared: string[] = [];
  for (const xml of slices(part('xl/sharedStrings.xml'), 'si'))
    for (const { body } of elements(xml, 'si')) shared.push(textOf(body, 't'));

  function cellText(attributes: string, body: string): string {
    const type = attribute(attributes, 't') ?? 'n';
    const value = textOf(body, type === 'inlineStr' ? 't' : 'v');
    if (type === 's') return shared[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    if (type !== 'n' || !value) return value;
    const kind = kinds[Number(attribute(attributes, 's'))];
    if (kind === 'date' && Math.abs(Number(value)) < 2e5) return addDays(epoch, Math.floor(Number(value)));
    return `${Number((Number(value) * (kind === 'percent' ? 100 : 1)).toPrecision(15))}${kind === 'percent' ? '%' : ''}`;
  }

  for (const { name, path } of sheets.filter((sheet) => (wanted ?? sheet.name) === sheet.name)) {
    let [row, filled] = [0, false];
    for (const xml of slices(part(path), 'row')) {
      for (const line of elements(xml, 'row')) {
        const cells: string[] = [];
        for (const { attributes, body } of elements(line.body, 'c')) {
          const column = [...(/^[A-Z]+/.exec(attribute(attributes, 'r') ?? '')?.[0] ?? '')].reduce(
            (n, letter) => 26 * n + letter.charCodeAt(0) - 64,
            0,
          );
          while (cells.length < Math.min(column, LAST_COLUMN) - 1) cells.push('');
          cells.push(cellText(attributes, body));
        }
        row = Number(attribute(line.attributes, 'r')) || row + 1;
        filled ||= cells.some(Boolean);
        onRow(cells, row);
      }
      await pause();
    }
    if (filled)
      return wanted === undefined && names.length > 1
        ? [`The sheet "${name}" was read. The workbook's sheets are ${names.join(', ')}.`]
        : [];
  }
  return [];
}
