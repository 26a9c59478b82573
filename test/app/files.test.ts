import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { writeAtomically } from '../../app/node/files.ts';
import { written } from '../support/files.ts';
import { need, scratch } from '../support/tools.ts';

/** Faults that cannot be staged on every system, such as a locked file, are put in at the system call. */
const fault = vi.hoisted(() => ({ at: '', code: '', times: 0 }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const failing =
    (name, call) =>
    (...values) =>
      fault.at === name && fault.times-- > 0
        ? Promise.reject(Object.assign(new Error(), { code: fault.code }))
        : call(...values);
  const open = async (...values) => {
    const handle = await real.open(...values);
    return Object.assign(handle, { sync: failing('sync', handle.sync.bind(handle)) });
  };
  return {
    ...real,
    open: failing('open', open),
    rename: failing('rename', real.rename),
    access: failing('access', real.access),
  };
});
afterEach(() => Object.assign(fault, { at: '' }));

test.for([
  ['a full disk', 'sync', 'ENOSPC', /disk is full/],
  ['a read-only folder', 'open', 'EACCES', /read-only/],
  ['a read-only file', 'access', 'EACCES', /read-only/],
  ['a locked target', 'rename', 'EBUSY', /open in another program/],
])('%s is explained, and the saved file is untouched', async ([, at, code, message], context) => {
  const folder = scratch(context);
  const path = written(folder, 'deal.json', 'old');
  Object.assign(fault, { at, code, times: 100 });
  await expect(writeAtomically(path, 'new')).rejects.toThrow(message);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['deal.json'], 'old']);
});

test("a moment's lock is waited out", async (context) => {
  const path = written(scratch(context), 'deal.json', 'old');
  Object.assign(fault, { at: 'rename', code: 'EPERM', times: 2 });
  await writeAtomically(path, 'new');
  expect(readFileSync(path, 'utf8')).toBe('new');
});

test('a save keeps a link a link, and a private file private', async (context) => {
  need(context, 'linux');
  const folder = scratch(context);
  const path = written(folder, 'deal.json', 'old');
  chmodSync(path, 0o600);
  symlinkSync(path, join(folder, 'link.json'));
  await writeAtomically(join(folder, 'link.json'), 'new');
  expect([
    readFileSync(path, 'utf8'),
    statSync(path).mode & 0o777,
    lstatSync(join(folder, 'link.json')).isSymbolicLink(),
  ]).toEqual(['new', 0o600, true]);
});

test('a save keeps the rights that the umask would take', async (context) => {
  need(context, 'linux');
  const path = written(scratch(context), 'deal.json', 'old');
  chmodSync(path, 0o666);
  await writeAtomically(path, 'new');
  expect(statSync(path).mode & 0o777).toBe(0o666);
});
