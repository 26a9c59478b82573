// Checks plain data against a schema, and says what is wrong in words that name the field and the remedy.

import { closest, distance } from 'fastest-levenshtein';
import * as z from 'zod';
import { InputError } from '../engine/errors.ts';

export type Path = (string | number)[];

export interface Issue {
  path: Path;
  message: string;
}

const ISSUES_SHOWN = 12;

export function quoted(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 48 ? `${text.slice(0, 45)}…` : text;
}

/** Suggests the nearest known name, or else lists them. */
export function suggestion(typed: string, known: string[]): string {
  if (!known.length) return '';
  const lower = known.map((name) => name.toLowerCase());
  const wanted = typed.slice(0, 100).toLowerCase();
  const near = lower.find((name) => wanted.length > 2 && name.startsWith(wanted)) ?? closest(wanted, lower);
  if (near.startsWith(wanted) || distance(wanted, near) <= Math.max(wanted.length > 2 ? 1 : 0, near.length / 2))
    return `Did you mean "${known[lower.indexOf(near)]}"?`;
  return `Choose from ${known.slice(0, 24).join(', ')}${known.length > 24 ? ', …' : ''}.`;
}

/** An object that refuses unknown fields. */
export function record<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const unknown = (key: string): string => `${quoted(key)} is not a field here. ${suggestion(key, Object.keys(shape))}`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 4).map(unknown).join(' ') : undefined),
  });
}

function unitHint(input: unknown): string {
  const [, digits, unit] = /^\$?([\d.,]{1,20}) ?(m|bps?)$/i.exec(String(input).trim()) ?? [];
  if (!unit) return '';
  return /m/i.test(unit)
    ? ` Write ${digits}mm for millions, or ${digits}k for thousands.`
    : ` For a rate in percent, write ${Number(digits) / 100}.`;
}

function ranged(expects: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined || input === ''
        ? `is missing. Give ${expects}.`
        : `must be ${expects}, not ${quoted(input)}.${unitHint(input)}`,
  };
}

export function between(min: number, max: number, whole = false): z.ZodNumber {
  const [from, to] = [min, max].map((bound) => bound.toLocaleString('en-US', { maximumFractionDigits: 12 }));
  const message = ranged(`a ${whole ? 'whole ' : ''}number from ${from} to ${to}`);
  return (whole ? z.int(message) : z.number(message)).min(min, message).max(max, message);
}

export function textThat(accepts: (text: string) => boolean, expects: string): z.ZodString {
  return z.string(ranged(expects)).refine(accepts, ranged(expects));
}

export function oneOf<Name extends string>(names: readonly Name[]): z.ZodEnum<Record<Name, Name>> {
  return z.enum(names, ranged(`one of ${names.join(', ')}`)) as z.ZodEnum<Record<Name, Name>>;
}

const KINDS: Record<string, string> = {
  array: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
  string: 'text in quotes',
  boolean: 'true or false',
};

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type') return ranged(KINDS[issue.expected] ?? `a ${issue.expected}`).error(issue);
  const unit = 'origin' in issue && issue.origin === 'string' ? 'characters' : 'entries';
  if (issue.code === 'too_small')
    return Number(issue.minimum) === 1
      ? 'is empty. Fill it in, or remove it.'
      : `needs at least ${issue.minimum} ${unit}.`;
  if (issue.code === 'too_big') return `has more than the limit of ${issue.maximum} ${unit}. Shorten it.`;
  return undefined;
}

/** Of a union's alternatives, reports the one that the input is at least the right kind for. */
function flattened(issues: z.core.$ZodIssue[], base: Path): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...base, ...(issue.path as Path)];
    if (issue.code !== 'invalid_union' || !issue.errors.length) return [{ path, message: issue.message }];
    const fitting = issue.errors.find(
      (found) => !found.some(({ code, path: at }) => code === 'invalid_type' && !at.length),
    );
    return flattened(fitting ?? issue.errors[0], path);
  });
}

export function schemaIssues(schema: z.ZodType, input: unknown): Issue[] {
  return flattened(schema.safeParse(input, { error: plainWords }).error?.issues ?? [], []);
}

export function pathText(path: Path): string {
  return path
    .map((step, i) => (typeof step === 'number' ? `[${step}]` : `${i ? '.' : ''}${step.slice(0, 100)}`))
    .join('');
}

export function refuse(issues: Issue[]): void {
  if (!issues.length) return;
  const lines = issues
    .slice(0, ISSUES_SHOWN)
    .map(({ path, message }) => (path.length ? `${pathText(path)}: ${message}` : message));
  if (issues.length > lines.length) lines.push(`…and ${issues.length - lines.length} more.`);
  throw new InputError(lines.join('\n'));
}

export function checkedBy(issuesOf: (data: unknown) => Issue[]): z.ZodType {
  return z.unknown().superRefine((data, context) => {
    for (const issue of issuesOf(data)) context.addIssue({ code: 'custom', ...issue });
  });
}

export function issueIf(wrong: unknown, path: Path, message: string): Issue[] {
  return wrong ? [{ path, message }] : [];
}

/** The first circle that can be reached from the names, following `next`. */
export function circleIn(names: string[], next: (name: string) => string[]): string[] | undefined {
  const cleared = new Set<string>();
  function search(name: string, trail: string[]): string[] | undefined {
    if (cleared.has(name)) return undefined;
    if (trail.includes(name)) return [...trail.slice(trail.indexOf(name)), name];
    for (const other of next(name)) {
      const found = search(other, [...trail, name]);
      if (found) return found;
    }
    cleared.add(name);
    return undefined;
  }
  return names.reduce<string[] | undefined>((found, name) => found ?? search(name, []), undefined);
}
