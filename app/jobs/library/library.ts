import * as z from 'zod';
import { attempt, InputError } from '../../../engine/errors.ts';
import { monthsBetween, today } from '../../../engine/market/dates.ts';
import type { PoolTerms } from '../../book/pool-terms.ts';
import { identifiedPool } from '../../book/security.ts';
import { dateSchema } from '../../deal/schema.ts';
import { record } from '../../issues.ts';
import { type Library, type LibraryFile, NO_LIBRARY } from '../../library/library.ts';
import { classesListed, poolsListed } from '../../library/look-up.ts';
import { facts, filledTable } from '../../report/model.ts';
import { libraryKeys } from '../book/holding.ts';
import { termColumns } from '../book/position-tables.ts';
import type { Context, Job, Warned } from '../job.ts';

export interface LibraryRequest {
  /** CUSIPs or pool numbers. */
  find?: string[];
  /** The default is today. */
  asOf?: string;
  rebuild?: boolean;
}

export interface Found {
  id: string;
  cusip?: string;
  /** Of a pool's factor, or of a deal's settlement. */
  month?: string;
  description: string;
  terms?: PoolTerms;
  /** A class's deal. */
  file?: string;
  class?: string;
}

export interface LibraryResult extends Warned {
  folder: string;
  files: LibraryFile[];
  found: Found[];
}

export async function openLibrary(context: Context<never>, rebuild = false): Promise<Library> {
  if (!context.library) throw new InputError(NO_LIBRARY);
  return context.library(context, rebuild);
}

function foundIn(library: Library, ids: string[], asOf: string): Found[] {
  const keys = ids.map((id) => libraryKeys({ name: id })[0] ?? id.toUpperCase());
  const [pools, classes] = [poolsListed(library, keys, asOf), classesListed(library, asOf)];
  return ids.flatMap((id, i): Found[] => {
    const held = classes.get(keys[i]);
    if (held)
      return [
        {
          id,
          cusip: keys[i],
          month: held.deal.settlement.slice(0, 7),
          description: `${held.deal.name}, ${held.name}`,
          file: held.file,
          class: held.name,
        },
      ];
    const listed = (pools.get(keys[i]) ?? []).map(({ cusip, month, terms, fault }): Found => {
      const pool = fault ?? attempt(() => identifiedPool(terms, { kind: 'pool' }, { asOf }));
      return typeof pool === 'string'
        ? { id, cusip, month, description: pool }
        : { id, cusip, month, description: pool.description, terms: pool.terms as PoolTerms };
    });
    return listed.length ? listed : [{ id, description: `Not in the library by ${asOf.slice(0, 7)}.` }];
  });
}

/** The agencies publish a month's factors in its first week. */
function staleWarnings(files: LibraryFile[], asOf: string): string[] {
  const newest = new Map<string, string>();
  for (const { kind, months, isDeal } of files)
    if (!isDeal && (months.at(-1) ?? '') > (newest.get(kind) ?? '')) newest.set(kind, months.at(-1) as string);
  const allowed = Number(asOf.slice(8)) > 10 ? 0 : 1;
  return [...newest].flatMap(([kind, month]) =>
    monthsBetween(`${month}-01`, asOf) > allowed
      ? `The newest of ${kind}s is for ${month}. Add the later months' files.`
      : [],
  );
}

export const library: Job<LibraryRequest, LibraryResult> = {
  title: 'Library',
  summary: 'index the library, show what it holds and how fresh it is, and look up CUSIPs or pool numbers',
  takesLibrary: true,
  flags: [
    { usage: '--find <ids>', kind: 'words', help: 'CUSIPs or pool numbers to look up' },
    { usage: '--as-of <date>', kind: 'text', help: 'the date of their terms and factors (default: today)' },
    { usage: '--rebuild', kind: 'switch', help: 'index every file again' },
  ],
  examples: ['library --library agency-files --find 3132DWAW3,MA4656'],
  schema: record({
    find: z.array(z.string().max(100)).max(1000).optional(),
    asOf: dateSchema.optional(),
    rebuild: z.boolean().optional(),
  }),

  async run({ find = [], asOf = today(), rebuild }, context) {
    const opened = await openLibrary(context, rebuild);
    const { folder, files } = opened;
    const faults = files.flatMap(({ name, fault }) => (fault ? `${name}: ${fault}` : []));
    return {
      folder,
      files,
      found: find.length ? foundIn(opened, find, asOf) : [],
      warnings: [...faults, ...staleWarnings(files, asOf)],
    };
  },

  sections: ({ folder, files, found }) => [
    ...(found.length
      ? [
          filledTable('Found', found, [
            ['Asked for', undefined, (each) => each.id],
            ['CUSIP', undefined, (each) => each.cusip],
            ['Month', undefined, (each) => each.month],
            ['Security', undefined, (each) => each.description],
            ...termColumns<Found>(),
          ]),
        ]
      : []),
    ...(files.length
      ? [
          filledTable('Files', files, [
            ['File', undefined, (each) => each.name],
            ['What it is', undefined, (each) => each.kind],
            ['Securities', 0, (each) => each.securities || null],
            ['Month', undefined, (each) => each.months.join(' to ')],
          ]),
        ]
      : []),
    {
      ...facts('Library', [
        ['Folder', folder],
        ['Files', String(files.length)],
      ]),
      only: ['terminal', 'csv', 'pdf'],
    },
  ],
  incomplete: ({ files }) => files.some(({ fault }) => fault),
};
