import { spawnSync } from 'node:child_process';
import { CLI } from '../support/tools.ts';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });

export function note(label, text) {
  console.log(`  ${label.padEnd(66)} ${text}`);
}

/** A figure beside its target: `atLeast` or `atMost`. */
export function show(label, value, unit, { atLeast, atMost }) {
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  note(
    label,
    `${`${figure(value)} ${unit}`.padEnd(14)} ${met ? 'meets' : 'MISSES'} ${atLeast === undefined ? `≤ ${atMost}` : `≥ ${atLeast}`}`,
  );
}

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))';

/** A command in a fresh process: its result, and the whole process's time, peak memory and processor time. */
export const command = (...args) => commandOf(CLI, args);

export function commandOf(cli, args) {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['--import', REPORT_USAGE, cli, ...args.map(String), '--json'],
    { encoding: 'utf8', maxBuffer: 2 ** 30 },
  );
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/^usage (.*)/m.exec(stderr)[1]);
  return {
    wall: (performance.now() - start) / 1000,
    megabytes: maxRSS / 1024,
    processor: (userCPUTime + systemCPUTime) / 1e6,
    ...JSON.parse(stdout),
  };
}

export const medianOf = (count, read) => median(Array.from({ length: count }, (_, i) => read(i)));
