import { cellIn, money, printable } from './format.ts';
import { columnSets, type Report, type Section, shownIn, type Table } from './model.ts';

const MOST_ROWS = 600;

function wrapped(text: string, width: number): string {
  const room = Math.min(width, 110);
  return text.replace(new RegExp(`(?=.{${room + 1}})(.{1,${room}}) `, 'g'), '$1\n');
}

function tableText(table: Table, width: number): string {
  const { columns, rows, note } = table;
  const lines = [
    columns.map(({ label }) => label),
    ...rows.slice(0, MOST_ROWS).map((row) => row.map((cell, c) => cellIn(columns[c], cell))),
  ].map((line) => line.map((text) => text.replaceAll('\n', ' ')));
  const widths = columns.map((_, c) => 2 + Math.max(...lines.map((line) => line[c].length)));
  const padded = (line: string[], c: number): string =>
    columns[c].format === undefined ? `  ${line[c]}`.padEnd(widths[c]) : line[c].padStart(widths[c]);
  const parts = columnSets(table, widths, width).map((set) =>
    lines
      .map((line) =>
        set
          .map((c) => padded(line, c))
          .join('')
          .trimEnd(),
      )
      .join('\n'),
  );
  const cut =
    rows.length > MOST_ROWS
      ? `…and ${money(rows.length - MOST_ROWS)} more rows. Use --csv or --json for all of them.`
      : '';
  return [parts.join('\n\n'), cut, note && wrapped(note, width)].filter(Boolean).join('\n');
}

function sectionText(section: Section, width: number): string[] {
  if (section.kind === 'chart') return [];
  if (section.kind === 'text') return [wrapped(section.text, width)];
  if (section.kind === 'table') return [`${section.title}\n${tableText(section, width)}`];
  const longest = Math.max(...section.facts.map(([label]) => label.length));
  return [[section.title, ...section.facts.map(([label, text]) => `  ${label.padEnd(longest)}  ${text}`)].join('\n')];
}

export function reportText({ title, subject, results, record }: Report, width: number): string {
  const sections = shownIn('terminal', [...results, record]).flatMap((section) => sectionText(section, width));
  return printable(`${[`${title}: ${subject}`, ...sections].join('\n\n')}\n`);
}
