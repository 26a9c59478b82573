// Any of the agencies' monthly files, known by its first rows.

import { InputError } from '../../../engine/errors.ts';
import { readLines, startOf } from '../table/streams.ts';
import { type Reading, readTable, type TableRequest } from '../table/table.ts';
import { headsSecurityFile, securityRows } from './fannie-freddie.ts';
import { FACTOR_LINE, factorLines, factorMonth, poolRows, REMIC_LINE, remicLines } from './ginnie.ts';
import { CUT_SHORT, type LineReader, type OnRecord } from './record.ts';

export type { AgencyRecord } from './record.ts';

const FIRST_LINES = 20;
const FIRST_ROW = /^HP\||security.?factor/i;
const NOT_AN_AGENCYS = new Error('another kind of table');

async function readFixed(request: TableRequest, reading: Reading, reader: LineReader<string>): Promise<void> {
  await readLines(request, reading, reader.add);
  reader.finish();
}

async function readDelimited(request: TableRequest, reading: Reading, onRecord: OnRecord): Promise<string | undefined> {
  let found: (LineReader<string[]> & { name: string }) | undefined;
  let seen = 0;
  try {
    await readTable(request, reading, (cells, row) => {
      if (found) return found.add(cells, row);
      if (headsSecurityFile(cells))
        found = { name: "Fannie Mae's or Freddie Mac's security file", ...securityRows(cells, onRecord) };
      else if (cells[0].trim() === 'HP' && /^\d{6}$/.test(cells[1]?.trim())) {
        found = { name: "Ginnie Mae's pool file", ...poolRows(onRecord) };
        found.add(cells, row);
      } else if (++seen > FIRST_LINES) throw NOT_AN_AGENCYS;
    });
  } catch (error) {
    const isOtherText = !found && error instanceof InputError && /quotation mark/.test(error.message);
    if (error !== NOT_AN_AGENCYS && !isOtherText) throw error;
  }
  found?.finish();
  return found?.name;
}

/** Calls `onRecord` for each security. It gives the file's kind in words, or nothing if it is not an agency's. */
export async function readAgencyFile(
  request: TableRequest,
  reading: Reading,
  onRecord: OnRecord,
): Promise<string | undefined> {
  const lines = (await startOf(request, reading)).split(/\r*\n|\r/, FIRST_LINES);
  if (lines.some((line) => REMIC_LINE.test(line))) {
    await readFixed(request, reading, remicLines(onRecord));
    return "Ginnie Mae's REMIC factor file";
  }
  if (!lines.some((line) => FACTOR_LINE.test(line)))
    return readDelimited(request, reading, onRecord).catch((error) => {
      // A download that failed may be padded with zeros, and must not pass for some other kind of file.
      const isGarbled = error instanceof InputError && /not a text/.test(error.message);
      throw isGarbled && lines.some((line) => FIRST_ROW.test(line)) ? new InputError(CUT_SHORT) : error;
    });
  const period = /(?<!\d)20\d\d[01]\d(?!\d)/.exec(`${request.entry ?? ''} ${request.file.name}`)?.[0];
  await readFixed(request, reading, factorLines(factorMonth(period), onRecord));
  return "Ginnie Mae's factor file";
}
