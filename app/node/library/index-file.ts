// The index of one agency file: its records as lines of text, and then a sorted table from keys' hashes to those lines.
// It is written under another name and renamed, so it is whole or absent. No embedded database serves: the well-kept ones
// are native code, which would have to be built for each of Node and Electron on each system.

import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { ROW_FIELDS, type RowField } from '../../book/rows.ts';
import type { AgencyRecord } from '../../import/agencies/record.ts';

/** What the index says of its file. */
export interface IndexSummary {
  /** It is missing if the file is not an agency's. */
  kind?: string;
  securities: number;
  months: string[];
}

interface Footer extends IndexSummary {
  tableAt: number;
  keys: number;
}

const FIELDS = Object.keys(ROW_FIELDS) as RowField[];
const FOOTER_BYTES = 8192;
const ENTRY_BYTES = 8;
const LONGEST_RECORD = 2048;
const WRITE_AT = 2 ** 20;

/** FNV-1a, with a last mixing so that its high bits are even too. */
function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0;
}

function lineOf({ row, cusip, pool, series, month, fault, terms }: AgencyRecord): string {
  let line = `${row}\t${cusip}\t${pool}\t${series ?? ''}\t${month}\t${fault ?? ''}`;
  for (const field of FIELDS) line += `\t${terms[field]?.slice(0, 30).replace(/\s/g, ' ') ?? ''}`;
  return `${line.trimEnd()}\n`;
}

function recordOf(line: string): AgencyRecord {
  const [row, cusip, pool, series, month, fault, ...cells] = line.split('\t');
  const terms = Object.fromEntries(FIELDS.flatMap((field, f) => (cells[f] ? [[field, cells[f]]] : [])));
  return { row: Number(row), cusip, pool, series: series || undefined, month, fault: fault || undefined, terms };
}

/** A REMIC class's name means nothing outside its series. */
const keysOf = ({ cusip, pool, series }: AgencyRecord): string[] => (pool && !series ? [cusip, pool] : [cusip]);

/** `read` hands over each record, and gives the file's kind. */
export async function writeIndex(
  path: string,
  read: (add: (record: AgencyRecord) => void) => Promise<string | undefined>,
): Promise<void> {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const file = openSync(temporary, 'w');
  try {
    // An entry is a record's place and then its key's hash, so that as one 64-bit number it sorts by hash.
    let [entries, keys, at, pending, securities] = [new Uint32Array(1024), 0, 0, '', 0];
    const months = new Set<string>();
    const kind = await read((record) => {
      const line = lineOf({ ...record, cusip: record.cusip.slice(0, 20), pool: record.pool.slice(0, 20) });
      for (const key of keysOf(record)) {
        if (2 * keys === entries.length) {
          const larger = new Uint32Array(2 * entries.length);
          larger.set(entries);
          entries = larger;
        }
        entries[2 * keys] = at;
        entries[2 * keys++ + 1] = hashOf(key);
      }
      securities++;
      months.add(record.month);
      at += Buffer.byteLength(line);
      pending += line;
      if (pending.length < WRITE_AT) return;
      writeFileSync(file, pending);
      pending = '';
    });
    const sorted = [...months].sort();
    const footer: Footer = {
      kind,
      securities,
      months: [...new Set([sorted[0], sorted.at(-1)])] as string[],
      tableAt: at,
      keys,
    };
    writeFileSync(file, pending);
    writeFileSync(file, new BigUint64Array(entries.buffer, 0, keys).sort());
    writeFileSync(file, JSON.stringify(footer).padEnd(FOOTER_BYTES));
  } catch (error) {
    closeSync(file);
    rmSync(temporary, { force: true });
    throw error;
  }
  closeSync(file);
  renameSync(temporary, path);
}

function bytesAt(file: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, start));
}

function withFile<T>(path: string, work: (file: number) => T): T {
  const file = openSync(path, 'r');
  try {
    return work(file);
  } finally {
    closeSync(file);
  }
}

function footerOf(file: number): Footer {
  const { size } = fstatSync(file);
  const footer = JSON.parse(bytesAt(file, size - FOOTER_BYTES, FOOTER_BYTES).toString()) as Footer;
  if (footer.tableAt + ENTRY_BYTES * footer.keys + FOOTER_BYTES !== size) throw new Error('the index is damaged');
  return footer;
}

/** It gives nothing for an index that is missing or damaged, which is then built again. */
export function summaryOf(path: string): IndexSummary | undefined {
  try {
    return withFile(path, footerOf);
  } catch {
    return undefined;
  }
}

export function findInIndex(path: string, ids: string[], take: (id: string, record: AgencyRecord) => void): void {
  withFile(path, (file) => {
    const { tableAt, keys } = footerOf(file);
    // For many ids, one read of the whole table is quicker than a search of the file for each.
    const table = ids.length > 200 ? bytesAt(file, tableAt, ENTRY_BYTES * keys) : undefined;
    const wordAt = (place: number, half: number): number =>
      table?.readUInt32LE(ENTRY_BYTES * place + 4 * half) ??
      bytesAt(file, tableAt + ENTRY_BYTES * place + 4 * half, 4).readUInt32LE();
    for (const id of ids) {
      const hash = hashOf(id);
      let low = 0;
      for (let high = keys; low < high; ) {
        const middle = (low + high) >>> 1;
        if (wordAt(middle, 1) < hash) low = middle + 1;
        else high = middle;
      }
      for (; low < keys && wordAt(low, 1) === hash; low++) {
        const record = recordOf(bytesAt(file, wordAt(low, 0), LONGEST_RECORD).toString().split('\n', 1)[0]);
        if (keysOf(record).includes(id)) take(id, record);
      }
    }
  });
}
