// A program written against release 1.0 keeps working. The fixtures were recorded from commit d892f16.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import released from '../fixtures/release-1.0/commands.json';
import { tranchet, tranchetJson, written } from '../support/helpers.ts';
import { COMMANDS, fieldsOf, flagsOf, TABLES } from '../support/release.ts';
import { ROOT, scratch } from '../support/tools.ts';

const FIXTURES = join(ROOT, 'test/fixtures/release-1.0');
const lost = (before, now) => before.filter((item) => !now.includes(item));

test.for(COMMANDS)('%s keeps its JSON fields and their types', (command, context) => {
  const cwd = scratch(context);
  cpSync(FIXTURES, cwd, { recursive: true });
  for (const [name, text] of Object.entries(TABLES)) written(cwd, name, text);
  expect(lost(released.fields[command], fieldsOf(tranchetJson(command.split(' '), { cwd })))).toEqual([]);
});

test('every command keeps its flags, and every method its name', () => {
  for (const [command, flags] of Object.entries(released.flags))
    expect(lost(flags.split(' '), flagsOf(tranchet([command, '--help']).stdout)), command).toEqual([]);
  const methods = tranchetJson(['methods']);
  for (const [kind, names] of Object.entries(released.methods)) expect(lost(names, methods[kind])).toEqual([]);
});

test("a program written against the release's types still compiles", () => {
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [compiler, '--project', FIXTURES], { encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
});
