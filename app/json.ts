// Reading and writing the JSON of deal and futures files.

import { printParseErrorCode, visit } from 'jsonc-parser';
import type { ZodType } from 'zod';
import { InputError } from '../engine/errors.ts';
import { LIMITS } from '../engine/limits.ts';
import { type Issue, quoted, schemaIssues } from './issues.ts';

/** The newest format. A file is saved in the oldest that can hold it. */
export const FORMAT = 3;
/** A split takes three levels of JSON for each level of rules. */
const DEEPEST = 3 * LIMITS.ruleDepth + 8;
const MOST_VALUES = 200_000;
const TOO_DEEP = `Rules are nested more than ${LIMITS.ruleDepth} deep, which is the limit. Flatten them.`;
const TOO_MANY = `The file holds more than ${MOST_VALUES.toLocaleString('en-US')} values. The limits are ${LIMITS.classes} classes, ${LIMITS.collateralLines} collateral lines and ${LIMITS.months} months.`;

/** Refuses, with its line, what JSON.parse would reject without one or would accept with a silent loss. */
export function parseJson(text: string): unknown {
  const open: Set<string>[] = [];
  let values = 0;
  const onLiteralValue = (): void => {
    if (++values > MOST_VALUES) throw new InputError(TOO_MANY);
  };
  const begin = (): void => {
    onLiteralValue();
    if (open.push(new Set()) > DEEPEST) throw new InputError(TOO_DEEP);
  };
  const end = (): void => void open.pop();
  if (!text.trim()) throw new InputError('The file is empty. It should hold JSON, such as an example deal does.');
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue,
      onObjectProperty(key, _offset, _length, line) {
        const seen = open[open.length - 1];
        if (seen.has(key))
          throw new InputError(`Line ${line + 1}: the field ${quoted(key)} is given twice. Remove one.`);
        seen.add(key);
      },
      onError(code, _offset, _length, line, column) {
        const fault = printParseErrorCode(code)
          .replace(/\B([A-Z])/g, ' $1')
          .toLowerCase();
        throw new InputError(
          `Line ${line + 1}, column ${column + 1}: this is not valid JSON (${fault}). Look there for a missing or extra comma, quote or bracket.`,
        );
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}

export function newerFormatIssues(data: unknown): Issue[] {
  const format = (data as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > FORMAT) {
    return [
      {
        path: ['format'],
        message: `${format} is from a newer version of Tranchet, and this one reads up to format ${FORMAT}. Update Tranchet to open it.`,
      },
    ];
  }
  return [];
}

/** What must be refused before a schema looks at the data: a newer format, or a size that would stall the check. */
function outlineIssues(data: unknown): Issue[] {
  const newer = newerFormatIssues(data);
  if (newer.length) return newer;
  let level = [data];
  for (let depth = 0, values = 0; level.length; depth++) {
    level = level.flatMap((value) => (value && typeof value === 'object' ? Object.values(value) : []));
    values += level.length;
    if (depth > DEEPEST || values > MOST_VALUES) return [{ path: [], message: depth > DEEPEST ? TOO_DEEP : TOO_MANY }];
  }
  return [];
}

/** What is wrong with the shape of a file's data, whatever it means. */
export function shapeIssues(schema: ZodType, data: unknown): Issue[] {
  const outline = outlineIssues(data);
  return outline.length ? outline : schemaIssues(schema, data);
}

const WIDTH = 120;

/** Indented, with whatever fits on a line kept on one, so that a file reads as tables do. */
export function formatJson(value: unknown, indent = ''): string {
  if (!value || typeof value !== 'object') return JSON.stringify(value) ?? 'null';
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const items = Array.isArray(value)
    ? value.map((item) => formatJson(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${JSON.stringify(key)}: ${formatJson(item, inner)}`],
      );
  const line = `${open}${items.join(', ')}${close}`;
  const numbers = Array.isArray(value) && value.every((item) => typeof item === 'number');
  return numbers || (line.length + indent.length <= WIDTH && !line.includes('\n'))
    ? line
    : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
