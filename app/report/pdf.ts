import pdfMake from 'pdfmake/build/pdfmake.js';
import fonts from 'pdfmake/build/vfs_fonts.js';
import type { Content, CustomTableLayout } from 'pdfmake/interfaces';
import { inChunks, range, sum } from '../../engine/numerics/arrays.ts';
import { FONT_CHARACTERS } from '../generated/font.ts';
import { VERSION } from '../generated/version.ts';
import { cellIn, money, printable } from './format.ts';
import { type Chart, columnSets, ERROR, type Facts, type Report, type Section, shownIn, type Table } from './model.ts';
import { PAPERS, type Paper } from './paper.ts';
import { boxesSvg, chartSvg } from './svg.ts';

const MARGIN = 42;
const SIZE = 7.5;
const PADDING = 5;
const [WIDEST_TEXT, WRAPPED_TEXT] = [200, 130];
const LEAST_SCALE = 0.82;
/** A table shorter than this is kept on one page with its title. */
const SHORT_ROWS = 30;
const HEADLINES_ACROSS = 5;
const ROWS_PRINTED = 8000;
const [INK, QUIET, RULE, WARNING] = ['#1b2733', '#5b6773', '#d5dae0', '#8a4b00'];

/**
 * A ligature hides its letters from a search. PDFKit can be told to leave them out, but then lays out every word
 * afresh, and not in charts. So the feature's tag in the font is changed to one that nothing asks for.
 */
const withoutLigatures = (base64: string): string => btoa(atob(base64).replaceAll('liga', 'LIGA'));

pdfMake.addVirtualFileSystem(
  Object.fromEntries(Object.entries(fonts).map(([name, font]) => [name, withoutLigatures(font)])),
);
pdfMake.setUrlAccessPolicy(() => false);
// Only the fonts built in are ever read, and those are not local files.
pdfMake.setLocalAccessPolicy?.(() => false);

const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : line === 1 ? 0.8 : 0.3),
  vLineWidth: () => 0,
  hLineColor: (line) => (line === 1 ? INK : RULE),
  paddingLeft: () => PADDING / 2,
  paddingRight: () => PADDING / 2,
  paddingTop: () => 1.5,
  paddingBottom: () => 1.5,
};

/** A name with no spaces cannot wrap, and would run off the page. A method's name breaks between its parts. */
function breakable(text: string): string {
  return text.replace(/\S{41,}/g, (word) => word.replace(/(?=.{41})(.{10,40}(?=[+@:])|.{40})/g, '$&\n'));
}

/** A little over the truth, from three classes of letter. */
function widthOf(text: string): number {
  return (
    0.5 +
    SIZE *
      sum(
        [...text].map((letter) =>
          /[.,:il ()-]/.test(letter) ? 0.33 : /[\da-z±+]/.test(letter) && !/[mw]/.test(letter) ? 0.57 : 0.86,
        ),
      )
  );
}

function heading(text: string): Content {
  return { text: breakable(text), bold: true, fontSize: 9.5, margin: [0, 12, 0, 4] };
}

/**
 * Split by columns, a long table would have a row's figures pages apart. So its type is made smaller, and then its
 * words are wrapped, if that brings it within the room.
 */
function fitted(texts: number[], margins: number[], room: number): { widths: number[]; scale: number } {
  const within = (widest: number): number[] => texts.map((width) => Math.min(width, widest));
  const scaleFor = (widest: number): number => Math.min(1, (room - 1 - sum(margins)) / sum(within(widest)));
  const widest = [WIDEST_TEXT, WRAPPED_TEXT].find((each) => scaleFor(each) >= LEAST_SCALE);
  const scale = widest ? scaleFor(widest) : 1;
  return { widths: within(widest ?? WIDEST_TEXT).map((width, c) => margins[c] + scale * width), scale };
}

function tableContent(table: Table, room: number, allowed: number): Content[] {
  const { title, columns } = table;
  const rows = table.rows.slice(0, allowed).map((row) => row.map((cell, c) => breakable(cellIn(columns[c], cell))));
  const indent = (c: number): number =>
    columns[c].format === undefined && columns[c - 1]?.format !== undefined ? 8 : 0;
  const texts = columns.map(({ label }, c) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[c])), 1.08 * Math.max(...label.split(' ').map(widthOf))),
  );
  const margins = columns.map((_, c) => PADDING + indent(c));
  const { widths, scale } = fitted(texts, margins, rows.length < SHORT_ROWS ? 0 : room);
  const cut =
    rows.length < table.rows.length
      ? `${money(table.rows.length - rows.length)} more rows are left out here. The CSV has them all.`
      : '';
  const notes = [cut, table.note]
    .filter(Boolean)
    .map((note): Content => ({ text: note as string, color: QUIET, fontSize: 7, margin: [0, 3, 0, 0] }));
  const sets = columnSets(table, widths, room);
  return sets.map((set, s): Content => {
    const stretch = Math.min(1.7, room / sum(set.map((c) => widths[c])));
    const cell = (text: string, c: number, bold: boolean): Content => ({
      text,
      bold,
      marginLeft: indent(c),
      alignment: columns[c].format === undefined ? 'left' : 'right',
      color: columns[c].label === ERROR ? QUIET : INK,
    });
    const body = [
      set.map((c) => cell(breakable(columns[c].label), c, true)),
      ...rows.map((row, r) => set.map((c) => cell(row[c], c, !!table.totalled && r === table.rows.length - 1))),
    ];
    const grid: Content = {
      table: { headerRows: 1, dontBreakRows: true, widths: set.map((c) => widths[c] * stretch - PADDING), body },
      layout: RULED,
      ...(scale < 1 && { fontSize: scale * SIZE }),
    };
    const short = rows.length < SHORT_ROWS && rows.every((row) => row.join('').length < 400);
    return {
      stack: [
        { ...(heading(s ? `${title} (continued)` : title) as { text: string }), headlineLevel: short ? undefined : 1 },
        grid,
        ...(s === sets.length - 1 ? notes : []),
      ],
      unbreakable: short,
    };
  });
}

function chartsContent(charts: Chart[], room: number): Content {
  const width = charts.length > 1 ? room / 2 - 6 : room * 0.7;
  return {
    columns: charts.map((one) => ({
      width,
      stack: [heading(one.title), { svg: chartSvg(one, width), font: 'Roboto' }],
    })),
    columnGap: 12,
    unbreakable: true,
  };
}

function headlineContent({ facts }: Facts): Content {
  const figures = facts.map(
    ([label, text]): Content => ({
      stack: [
        { text: label, color: QUIET },
        { text, fontSize: text.length > 18 ? 8 : 10.5, bold: true },
      ],
      margin: [0, 8, 6, 0],
    }),
  );
  return {
    stack: inChunks(figures, HEADLINES_ACROSS).map((some) => ({
      columns: range(HEADLINES_ACROSS).map((i) => some[i] ?? ''),
    })),
  };
}

function factsContent({ title, facts }: Facts, room: number): Content {
  const labels = Math.min(150, 0.45 * room);
  const body = facts.map(([label, text]) => [
    { text: breakable(label), color: QUIET },
    text.replace(/\S{80}(?=\S)/g, '$&\n'),
  ]);
  const short = body.flat().join('').length < 1500;
  return {
    stack: [
      { ...(heading(title) as { text: string }), headlineLevel: short ? undefined : 1 },
      { table: { widths: [labels, room - labels - 10], body }, layout: 'noBorders' },
    ],
    unbreakable: short,
  };
}

/** For one page: the basis and the record are run in, and the other facts stand side by side. */
function briefContent([basis, ...rest]: Section[], record: Facts, room: number): Content[] {
  const runIn = ({ facts }: Facts): Content => ({
    text: facts.flatMap(([label, text]) => [{ text: `${label} `, color: QUIET }, `${text}.   `]),
    margin: [0, 6, 0, 0],
  });
  const [sides, tables] = [rest.filter((each) => each.kind === 'facts'), rest.filter((each) => each.kind !== 'facts')];
  const columns = sides.map((side) => factsContent(side, room / sides.length - 6));
  return [runIn(basis as Facts), ...sectionsContent(tables, room), { columns, columnGap: 12 }, runIn(record)];
}

function sectionsContent(all: Section[], room: number): Content[] {
  const sections = shownIn('pdf', all);
  const content: Content[] = [];
  for (let i = 0, rowsLeft = ROWS_PRINTED; i < sections.length; i++) {
    const section = sections[i];
    if (section.newPage) content.push({ text: '', pageBreak: 'before' });
    if (section.kind === 'chart')
      content.push(
        chartsContent(sections[i + 1]?.kind === 'chart' ? [section, sections[++i] as Chart] : [section], room),
      );
    else if (section.kind === 'text')
      content.push({
        stack: [
          heading(section.title),
          ...(section.boxes ? [{ svg: boxesSvg(section.boxes, room) }] : []),
          { text: breakable(section.text), fontSize: section.boxes ? 7 : 8.5 },
        ],
        unbreakable: !!section.boxes,
      });
    else if (section.kind === 'facts')
      content.push(section.across ? headlineContent(section) : factsContent(section, room));
    else {
      content.push(...tableContent(section, room, Math.max(SHORT_ROWS, Math.min(rowsLeft, ROWS_PRINTED / 4))));
      rowsLeft -= section.rows.length;
    }
  }
  return content;
}

/** The report with each character that the font lacks replaced, and those characters. */
function inFont(report: Report): [Report, string[]] {
  const known = new Set(FONT_CHARACTERS);
  const lacking = new Set<string>();
  const replaced = (text: string): string =>
    printable(text)
      .normalize('NFC')
      .replace(/[^\n -~]/gu, (mark) => {
        if (known.has(mark.codePointAt(0) as number)) return mark;
        lacking.add(mark);
        return '?';
      });
  return [
    JSON.parse(JSON.stringify(report), (_, value) => (typeof value === 'string' ? replaced(value) : value)),
    [...lacking],
  ];
}

export async function reportPdf(given: Report, paper: Paper): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const [{ title, subject, warnings, results, record, inputs, brief, notesLast }, lacking] = inFont(given);
  const room = PAPERS[paper] - 2 * MARGIN;
  const part = (text: string): Content => ({
    text,
    fontSize: 12,
    bold: true,
    margin: [0, 20, 0, -4],
    headlineLevel: 2,
  });
  const notes = warnings.map(
    (warning): Content => ({
      text: [{ text: 'Warning. ', bold: true }, breakable(warning)],
      color: WARNING,
      margin: [0, 3, 0, 0],
    }),
  );
  const document = pdfMake.createPdf({
    pageSize: paper === 'a4' ? 'A4' : 'LETTER',
    pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 6],
    info: { title: `${title}: ${subject}`, creator: `Tranchet ${VERSION}` },
    defaultStyle: { fontSize: brief ? 6.8 : SIZE, color: INK },
    footer: (page, pages) => ({
      columns: [
        `${title}: ${subject.slice(0, 80)}`,
        { text: `Tranchet ${VERSION}  ·  Page ${page} of ${pages}`, alignment: 'right', width: 150 },
      ],
      color: QUIET,
      fontSize: 7,
      margin: [MARGIN, 16],
    }),
    // A heading near the foot of a page moves to the next, to stay with what follows it.
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      !!headlineLevel && startPosition.verticalRatio > (headlineLevel === 2 ? 0.72 : 0.9),
    content: [
      { text: breakable(subject), fontSize: 16, bold: true },
      {
        text: `${title}  ·  ${new Date().toLocaleDateString('en-US', { dateStyle: 'long' })}`,
        fontSize: 10,
        color: QUIET,
        margin: [0, 2, 0, 4],
      },
      ...(notesLast && notes.length
        ? [
            {
              text: `There ${notes.length > 1 ? `are ${notes.length} notes` : 'is a note'} on these figures, after the results.`,
              color: WARNING,
            },
          ]
        : notes),
      ...(brief ? briefContent(results, record, room) : sectionsContent([...results, record], room)),
      ...(notesLast && notes.length ? [heading('Notes'), ...notes] : []),
      ...(inputs.length ? [part('Inputs'), ...sectionsContent(inputs, room)] : []),
    ],
  });
  const missing = lacking.slice(0, 20).join(' ');
  return {
    bytes: new Uint8Array(await document.getBuffer()),
    warnings: missing
      ? [`The PDF's font lacks these characters, so each is printed as "?": ${missing}. The CSV keeps them.`]
      : [],
  };
}
