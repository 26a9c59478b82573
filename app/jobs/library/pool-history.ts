// Pools' months in the library, as the table that a history is read from.

import Papa from 'papaparse';
import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import type { AgencyRecord } from '../../import/agencies/record.ts';
import type { FileRef } from '../../import/file.ts';
import { refuseDamaged } from '../../library/look-up.ts';
import { libraryKeys } from '../book/holding.ts';
import type { Context, Flag } from '../job.ts';
import { openLibrary } from './library.ts';

export const POOLS_FLAG: Flag = {
  usage: '--pools <ids>',
  kind: 'words',
  help: "in place of a file: CUSIPs or pool numbers, whose months are the library's",
};
export const poolsSchema = z.array(z.string().max(100)).min(1).max(5000).optional();

const HEADINGS = ['Pool', 'Month', 'Factor', 'WAC', 'WAM', 'Age', 'Loan size', 'Program'];

/** A month that has only a factor takes its loans' terms from the nearest that has them. */
function rowsOf(id: string, records: AgencyRecord[]): unknown[][] {
  const described = records.filter(({ terms }) => terms.wac && terms.wam && terms.age);
  if (new Set(records.map(({ cusip }) => cusip)).size > 1)
    throw new InputError(`pools: several pools have the number ${id}. Give the CUSIP.`);
  if (!described.length)
    throw new InputError(
      `pools: the library has no WAC, WAM and age for ${id}. Add the agency's monthly files, for two months or more.`,
    );
  return [...new Map(records.map((record) => [record.month, record])).values()].map(({ month, terms: { factor } }) => {
    const since = ({ month: other }: AgencyRecord): number => monthsBetween(`${other}-01`, `${month}-01`);
    const nearest = described.reduce((best, each) => (Math.abs(since(each)) < Math.abs(since(best)) ? each : best));
    const { wac, wam, age, loanSize, program } = nearest.terms;
    return [
      id,
      month,
      factor,
      wac,
      Math.max(0, Number(wam) - since(nearest)),
      Math.max(0, Number(age) + since(nearest)),
      loanSize,
      program?.startsWith('ginnie') ? 'ginnie' : 'conventional',
    ];
  });
}

/** The request with its file, which is made from the library if it names pools. */
export async function withHistory<Request extends { file?: FileRef; pools?: string[] }>(
  request: Request,
  context: Context<never>,
): Promise<Request & { file: FileRef }> {
  const { file, pools } = request;
  if (!file === !pools) throw new InputError("Give a history's file, or pools that the library has with --pools.");
  if (file) return { ...request, file };
  const library = await openLibrary(context);
  refuseDamaged(library);
  const ids = [...new Set(pools?.map((id) => libraryKeys({ name: id })[0] ?? id))];
  const found = library.find(ids);
  return {
    ...request,
    file: {
      name: 'The library',
      text: Papa.unparse([HEADINGS, ...ids.flatMap((id) => rowsOf(id, found.get(id) ?? []))]),
    },
  };
}
