// One description of a report, from which the terminal, the CSV, the PDF and the window are all drawn.

export type Cell = string | number | null;

/** A count of decimals, or: whole currency, 32nds, three significant figures, or as typed. */
export type Format = number | 'money' | 'ticks' | 'short' | 'plain';

export type Medium = 'terminal' | 'csv' | 'pdf' | 'screen';

export interface Column {
  label: string;
  /** Prose has none. */
  format?: Format;
}

interface Placed {
  title: string;
  /** Where it appears, if not everywhere. */
  only?: Medium[];
  /** In a PDF. */
  newPage?: boolean;
}

export interface Table extends Placed {
  kind: 'table';
  columns: Column[];
  rows: Cell[][];
  note?: string;
  /** Cells to draw the eye to, by row and column. */
  marked?: [number, number][];
  /** The first cell of the row that the others are read against. */
  emphasised?: string;
  /** Its last row is a total. */
  totalled?: boolean;
  /** On a screen, a rule sets apart the rows from this one on. */
  apartFrom?: number;
}

export interface Series {
  name: string;
  x: number[];
  y: (number | null)[];
  /** A place in the palette; by default, the series' own place. */
  colour?: number;
  /** Half-widths, drawn as bars. */
  errors?: number[];
  dashed?: boolean;
  /** Among dots, it is drawn as a line. */
  joined?: boolean;
  /** What each point is, for the pointer. */
  labels?: string[];
  /** Left out of the legend. */
  unlisted?: boolean;
}

export interface Axis {
  label: string;
  log?: boolean;
  /** Names for the places 0, 1, 2, ... */
  categories?: string[];
}

export interface Chart extends Placed {
  kind: 'chart';
  /** Areas are stacked. Dots are on a square, unless they are `wide`. In a heatmap each series is a row, its name the row's place on the y axis. */
  style: 'line' | 'marked' | 'area' | 'bar' | 'dots' | 'heatmap';
  x: Axis;
  y: Axis;
  series: Series[];
  /** On a screen, two of them fit beside a table. */
  short?: boolean;
  wide?: boolean;
  /** What a heatmap's colours measure. */
  z?: string;
}

export interface Facts extends Placed {
  kind: 'facts';
  facts: [label: string, text: string][];
  /** In a PDF they stand side by side, as headline figures. */
  across?: boolean;
}

/** Its place and size are shares of the picture. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  label: string;
  detail: string;
  colour: number;
}

export interface Prose extends Placed {
  kind: 'text';
  text: string;
  /** A picture that the text explains. */
  boxes?: Box[];
}

export type Section = Table | Chart | Facts | Prose;

export interface Report {
  title: string;
  /** The name of the deal or file. */
  subject: string;
  warnings: string[];
  results: Section[];
  /** What it takes to make the same figures again. */
  record: Facts;
  inputs: Section[];
  /** It is set close, to fit one page. */
  brief?: boolean;
  /** In a PDF, its warnings follow its results. */
  notesLast?: boolean;
}

/** The label of a column of half-widths, which belongs to the column before it. */
export const ERROR = '±';

export type ColumnOf<Item> = [
  label: string,
  format: Format | undefined,
  cell: (item: Item, index: number) => Cell | undefined,
];

export function table<Item>(
  title: string,
  items: Item[],
  columns: ColumnOf<Item>[],
  extra: Pick<Table, 'note' | 'only'> = {},
): Table {
  return {
    kind: 'table',
    title,
    columns: columns.map(([label, format]) => ({ label, format })),
    rows: items.map((item, i) => columns.map(([, , cell]) => cell(item, i) ?? null)),
    ...extra,
  };
}

export function chart(
  title: string,
  style: Chart['style'],
  x: string | Axis,
  y: string | Axis,
  series: Series[],
): Chart {
  const axis = (given: string | Axis): Axis => (typeof given === 'string' ? { label: given } : given);
  return { kind: 'chart', title, style, x: axis(x), y: axis(y), series };
}

export function facts(title: string, pairs: [string, string | undefined | false][]): Facts {
  return { kind: 'facts', title, facts: pairs.filter((pair): pair is [string, string] => !!pair[1]) };
}

/** A filled table of no items has not even columns. */
function isEmpty(section: Section): boolean {
  return (section.kind === 'table' && !section.columns.length) || (section.kind === 'facts' && !section.facts.length);
}

export function shownIn(medium: Medium, sections: Section[]): Section[] {
  return sections.filter((section) => (!section.only || section.only.includes(medium)) && !isEmpty(section));
}

function setsWithin({ columns }: Table, widths: number[], room: number): number[][] {
  const sets = [[0]];
  let used = widths[0];
  for (let c = 1; c < columns.length; c++) {
    const needed = widths[c] + (columns[c + 1]?.label === ERROR ? widths[c + 1] : 0);
    if (columns[c].label !== ERROR && used + needed > room && sets[sets.length - 1].length > 1) {
      sets.push([0]);
      used = widths[0];
    }
    sets[sets.length - 1].push(c);
    used += widths[c];
  }
  return sets;
}

/** Cuts a table's columns into even sets that fit, each led by the first column. An error stays with its figure. */
export function columnSets(table: Table, widths: number[], room: number): number[][] {
  let sets = setsWithin(table, widths, room);
  for (let share = 0.95; sets.length > 1 && share > 0.5; share -= 0.05) {
    const narrower = setsWithin(table, widths, share * room);
    if (narrower.length === sets.length) sets = narrower;
  }
  return sets;
}

/** The items to chart: the one in focus, or all of them in sets that a palette can tell apart. */
export function chartSets<Item extends { name: string }>(items: Item[], focus: string | undefined, size = 6): Item[][] {
  if (focus !== undefined) return [[items.find(({ name }) => name === focus) ?? items[0]]];
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, i) =>
    items.slice(Math.ceil((i * items.length) / count), Math.ceil(((i + 1) * items.length) / count)),
  );
}

/** A figure's column, and that of its half-width. */
export function withError<Figures, Item extends Figures & { halfWidths: Figures }>(
  label: string,
  format: Format,
  read: (figures: Figures) => number | null | undefined,
): ColumnOf<Item>[] {
  return [
    [label, format, read],
    [ERROR, format, (item) => read(item.halfWidths)],
  ];
}

/** Leaves out the columns that have nothing in them. */
export function filledTable<Item>(title: string, items: Item[], columns: ColumnOf<Item>[], note?: string): Table {
  return table(
    title,
    items,
    columns.filter(([, , cell]) => items.some((item, i) => (cell(item, i) ?? '') !== '')),
    { note },
  );
}
