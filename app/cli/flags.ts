// Turns a job's table of flags into options, and what was typed into a request.

import { type Command, Option } from 'commander';
import { InputError } from '../../engine/errors.ts';
import { parseAmount } from '../deal/numbers.ts';
import type { Flag } from '../jobs/job.ts';
import { fileAt } from '../node/files.ts';

export type Typed = Record<string, string | string[] | boolean | undefined>;

export function addFlags(command: Command, flags: Flag[]): void {
  for (const { usage, help, kind } of flags) {
    const option = new Option(usage, help);
    command.addOption(
      ['pairs', 'numbers', 'words'].includes(kind)
        ? option.argParser((text, earlier: string[] = []) => [...earlier, text])
        : option,
    );
  }
}

/** Reads `65536`, `65,536` and `1/256`. */
function numberIn(text: string, flag: string): number {
  const [top, bottom = 1, extra] = text.split('/').map((part) => parseAmount(part) ?? Number.NaN);
  if (extra !== undefined || !Number.isFinite(top / bottom))
    throw new InputError(`${flag}: "${text}" is not a number. Write it in digits, such as 150 or 0.25.`);
  return top / bottom;
}

/** The name comes first and a price holds no `=`, so a class may have one in its name. A heading may too. */
function pairIn(text: string, { usage, field }: Flag): [string, string] {
  const at = field === 'columns' ? text.indexOf('=') : text.lastIndexOf('=');
  if (at < 1) throw new InputError(`Write "${text}" as ${usage.replace(/[<>]/g, '')}.`);
  return [text.slice(0, at), text.slice(at + 1)];
}

async function readFlag(flag: Flag, typed: string | string[] | boolean): Promise<unknown> {
  if (typeof typed === 'boolean') return typed;
  const [name] = flag.usage.split(' ');
  if (typeof typed === 'string')
    return flag.kind === 'number' ? numberIn(typed, name) : flag.kind === 'file' ? fileAt(typed) : typed;
  if (flag.kind === 'pairs') return Object.fromEntries(typed.map((text) => pairIn(text, flag)));
  // PowerShell passes a list with spaces in place of its commas.
  const items = typed
    .flatMap((text) => text.split(flag.kind === 'numbers' ? /[\s,]+/ : /,|\s+(?=[\w@=.-]+:)/))
    .map((item) => item.trim())
    .filter(Boolean);
  return flag.kind === 'numbers' ? items.map((item) => numberIn(item, name)) : items;
}

export async function fieldsOf(flags: Flag[], typed: Typed): Promise<Record<string, unknown>> {
  const fields: Record<string, unknown> = {};
  for (const flag of flags) {
    const key = new Option(flag.usage).attributeName();
    const given = typed[key];
    if (given !== undefined) fields[flag.field ?? key] = await readFlag(flag, given);
    else if (flag.kind === 'file' && flag.field && !flag.optional)
      throw new InputError(`${flag.usage} is missing. Give ${flag.help.replace(' (required)', '')}.`);
  }
  return fields;
}
