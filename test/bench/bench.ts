// npm run bench [-- PART...]

import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { scratch } from '../support/tools.ts';
import { cluster } from './cluster.ts';
import { coverage } from './coverage.ts';
import { desktop } from './desktop.ts';
import { grid } from './grid.ts';
import { analytics, files, laboratory } from './jobs.ts';
import { library } from './library.ts';
import { poolCoverage } from './pool-coverage.ts';
import { pools, poolsLarge } from './pools.ts';
import { deals, limits } from './real-deals.ts';
import { single } from './single.ts';
import { headline, kernel, models, scaling } from './speed.ts';

const USUAL = {
  headline,
  single,
  pools,
  kernel,
  deals,
  scaling,
  models,
  analytics,
  laboratory,
  files,
  library,
  desktop,
  grid,
  cluster,
};
const PARTS = { ...USUAL, 'pools-large': poolsLarge, limits, coverage, 'pool-coverage': poolCoverage };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
if (!chosen.every((name) => name in PARTS)) {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  const folder = scratch();
  try {
    await PARTS[name](folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
