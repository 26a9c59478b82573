// Which column holds which of a reader's fields, going by the words of the headings.

import { InputError } from '../../../engine/errors.ts';
import { recent } from '../../../engine/numerics/recent.ts';
import { suggestion } from '../../issues.ts';
import { type Field, VOCABULARY } from '../vocabulary.ts';
import { fillersOf, wordsOf } from './heading-words.ts';
import { Ambiguity, NoTable } from './question.ts';

/** For each thing that a reader wants, the fields of the vocabulary that can give it, best first. */
export type Wanted<Name extends string> = Record<Name, Field[]>;
export type Columns<Name extends string> = Partial<Record<Name, number>>;

/** Headings by name, as the user gives them. An empty one drops a column that would be recognised. */
export type Mapping = Record<string, string>;

/** What an import says of its columns. */
export interface ColumnsRead {
  /** The heading that each thing was read from. */
  columns: Record<string, string>;
  unused: string[];
}

interface Match {
  /** The place of the first phrase that the heading has, the most words of any, and how many others the heading has. */
  rank: number;
  named: number;
  others: number;
}

const GRAMMAR = new Map(
  Object.entries(VOCABULARY).map(([field, { words, may = '', never = '', unit }]) => [
    field,
    {
      phrases: words.split(', ').map((phrase) => phrase.split(' ').map((slot) => slot.split('|'))),
      allowed: new Set([...may.split(' '), ...fillersOf(unit)]),
      never: never.split(' '),
    },
  ]),
);

/** Headings with these are plainly of something else. */
const OTHER_THINGS =
  /^(original|origination|issuance|prior|previous|net|change|payment|step|negative|down|index|borrower|property|cost|book)$/;
/** Headings with these say something about a figure, and do not hold it. */
const ABOUT_A_FIGURE = /^(date|source|type|flag|indicator|code|frequency|currency|bucket|band|range)$/;
const remembered = recent<string[]>(4096);
const wordsIn = (heading: string): string[] => remembered(heading, () => wordsOf(heading));

function matchOf(heading: string, field: Field, loosely = false): Match | undefined {
  const { phrases, allowed, never } = GRAMMAR.get(field) as NonNullable<ReturnType<typeof GRAMMAR.get>>;
  const words = wordsIn(heading);
  if (words.some((word) => never.includes(word))) return undefined;
  const isFigure = !['date', 'text'].includes(VOCABULARY[field].unit);
  const isHarmless = (word: string): boolean => !OTHER_THINGS.test(word) && !(isFigure && ABOUT_A_FIGURE.test(word));
  const isSpare = (word: string): boolean => allowed.has(word) || (loosely && isHarmless(word));
  const fits = phrases.map((slots) => {
    const isNamed = slots.every((slot) => words.some((word) => slot.includes(word)));
    const isInPhrase = (word: string): boolean => slots.some((slot) => slot.includes(word));
    return isNamed && words.every((word) => isInPhrase(word) || isSpare(word)) ? slots.length : 0;
  });
  const [rank, named] = [fits.findIndex(Boolean), Math.max(...fits)];
  return rank < 0 ? undefined : { rank, named, others: words.length - named - Number(words.includes('current')) * 1.5 };
}

/** A heading with case, spacing and punctuation removed. */
export function headingKey(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function withoutUnits(heading: string): string {
  return heading.replace(/\(.*?\)|\[.*?\]/g, '');
}

function recognised<Name extends string>(headings: string[], wanted: Wanted<Name>): Columns<Name> {
  const fields = [...new Set(Object.values<Field[]>(wanted).flat())];
  const best = new Map<Field, Match & { column: number }>();
  for (const [column, heading] of headings.entries()) {
    if (!/[a-z]/i.test(heading)) continue;
    const matches = fields.map((field) => matchOf(heading, field));
    // A heading goes to the fields that account for the most of its words.
    const most = Math.max(...matches.map((match) => match?.named ?? 0));
    for (const [f, match] of matches.entries()) {
      const before = best.get(fields[f]);
      if (match?.named === most && (!before || (match.rank - before.rank || match.others - before.others) < 0))
        best.set(fields[f], { ...match, column });
    }
  }
  const found = Object.entries<Field[]>(wanted).map(([name, own]) => [
    name,
    own.map((field) => best.get(field)?.column).find((column) => column !== undefined),
  ]);
  return Object.fromEntries(found.filter(([, column]) => column !== undefined));
}

/** A mapped heading that the row lacks is left out. `refuseUnmapped` says so, once the row of headings is known. */
export function findColumns<Name extends string>(
  headings: string[],
  wanted: Wanted<Name>,
  mapping: Mapping = {},
): Columns<Name> {
  const columns = recognised(headings, wanted);
  for (const [name, heading] of Object.entries(mapping)) {
    if (!Object.hasOwn(wanted, name))
      throw new InputError(`column: "${name}" is not a field of this table. ${suggestion(name, Object.keys(wanted))}`);
    const [keys, key] = [headings.map(headingKey), headingKey(heading)];
    const exact = headings.findIndex((each) => each.trim() === heading);
    const column = exact >= 0 || !key ? exact : Math.max(keys.indexOf(key), keys.indexOf(`column${key}`));
    if (heading && column >= 0) columns[name as Name] = column;
    else delete columns[name as Name];
  }
  return columns;
}

export function refuseUnmapped(headings: string[], columns: Columns<string>, mapping: Mapping = {}, hint = ''): void {
  const [, heading] = Object.entries(mapping).find(([name, given]) => given && columns[name] === undefined) ?? [];
  if (heading) throw new NoTable(`column: there is no heading "${heading}". ${hint || suggestion(heading, headings)}`);
}

export interface Headed<Name extends string> {
  headings: string[];
  wanted: Wanted<Name>;
  columns: Columns<Name>;
  mapping?: Mapping;
}

export function unusedColumns({ headings, columns }: Pick<Headed<string>, 'headings' | 'columns'>): number[] {
  const used = new Set(Object.values(columns));
  return [...headings.keys()].filter((column) => headings[column].trim() && !used.has(column));
}

export function columnsRead(table: Pick<Headed<string>, 'headings' | 'columns'>): ColumnsRead {
  const used = Object.entries(table.columns).filter(([, column]) => column !== undefined);
  return {
    columns: Object.fromEntries(
      used.map(([name, column]) => [
        name,
        table.headings[column as number]?.trim() || `Column ${(column as number) + 1}`,
      ]),
    ),
    unused: unusedColumns(table).map((column) => table.headings[column].trim()),
  };
}

/** It has the field's words among others, and is not plainly another field's, as "Maturity date" is. */
function mayBe(heading: string, field: Field): boolean {
  const isOthers = (other: Field): boolean => other !== field && !!matchOf(heading, other);
  return !!matchOf(heading, field, true) && !(Object.keys(VOCABULARY) as Field[]).some(isOthers);
}

/**
 * For things that are about to be assumed. If an unused column may be one of them, by its heading or because its cells
 * `looksSo`, the user is asked.
 */
export function askBeforeAssuming<Name extends string>(
  table: Headed<Name>,
  names: Name[],
  looksSo: (column: number) => boolean = () => false,
): void {
  const { headings, wanted, columns, mapping = {} } = table;
  for (const name of names.filter((each) => columns[each] === undefined && !Object.hasOwn(mapping, each))) {
    const [field] = wanted[name];
    const column = unusedColumns(table).find((each) => mayBe(headings[each], field) || looksSo(each));
    if (column === undefined) continue;
    const [heading, { label }] = [headings[column].trim(), VOCABULARY[field]];
    throw new Ambiguity(
      {
        field: 'columns',
        text: `No column was recognised as the ${label}, and "${heading}" may be it.`,
        headings,
        doubt: { name, label, heading },
      },
      `--column ${name}="${heading}" if it is, or --column ${name}= if the table has none`,
    );
  }
}
