import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runCommand } from '../../app/cli/program.ts';
import { thisThread } from '../../app/executors/this-thread.ts';
import { JOBS, runJob } from '../../app/jobs/jobs.ts';
import { diskFiles } from '../../app/node/files.ts';
import { nodePdfThread } from '../../app/node/pdf-threads.ts';
import { CLI_ARGS, ROOT } from './tools.ts';

export { example, written } from './files.ts';

export const here = {
  executor: thisThread,
  signal: new AbortController().signal,
  files: diskFiles,
  pdfThread: nodePdfThread(join(ROOT, 'dist/node/pdf-thread.js')),
  progress() {},
};
export const run = (name, request) => runJob(name, request, here);
/** For identities that hold to rounding error. */
export const runInDoubles = (name, request) =>
  run(name, JOBS[name].simulates ? { precision: 'double', ...request } : request);
export const named = (items, name) => items.find((item) => item.name === name);
export const pasted = (text, name = 'table.csv') => ({ name, text });

/** Runs a job on a file of these bytes, which is never written to disk. */
export function runOnBytes(name, bytes, request = {}) {
  const files = { ...diskFiles, read: async (_, start, length) => bytes.subarray(start, start + length) };
  return runJob(name, { file: { name: 'table.csv', id: '', size: bytes.length }, ...request }, { ...here, files });
}

/** The command line in this process and on this thread, which saves starting one. */
export async function command(args, { cwd = process.cwd() } = {}) {
  const [output, before] = [{ stdout: '', stderr: '' }, process.cwd()];
  const terminal = {
    print(text) {
      output.stdout += text;
    },
    say(message) {
      output.stderr += `${message.trimEnd()}\n`;
    },
    showProgress() {},
    clearProgress() {},
    interruption: () => here.signal,
    threads: 1,
  };
  process.chdir(cwd);
  const status = await runCommand(args.map(String), terminal).finally(() => process.chdir(before));
  return { status, ...output };
}

export async function commandJson(args, options) {
  const { status, stdout, stderr } = await command([...args, '--json'], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The built command line, in a process of its own. */
export function tranchet(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...CLI_ARGS, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Arithmetic would read a null as zero, so all three must be finite numbers. */
export function expectWithin(actual, expected, tolerance, label = '') {
  const given = [actual, expected, tolerance];
  expect(given.every(Number.isFinite), `${label} ${given.map(String).join(', ')} are all numbers`).toBe(true);
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** The paths to any numbers in a result that are not finite. */
export function notFinite(value, path = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [path];
  return value && typeof value === 'object'
    ? Object.entries(value).flatMap(([key, each]) => notFinite(each, `${path}/${key}`))
    : [];
}

/** The deal with every line cut to so many months, for tests that need many runs. */
export const shortened = (deal, wamMonths) => ({
  ...deal,
  collateral: deal.collateral.map((line) => ({ ...line, wamMonths })),
});
