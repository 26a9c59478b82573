// Release 1.1, built from its commit, to measure against.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/tools.ts';
import { commandOf } from './measure.ts';

const COMMIT = '50971e9';
/** Not under node_modules, where the bundler would ignore its tsconfig. */
export const RELEASE_FOLDER = join(tmpdir(), `tranchet-${COMMIT}`);
const RELEASED_CLI = join(RELEASE_FOLDER, 'dist/node/cli.js');

function build() {
  mkdirSync(RELEASE_FOLDER, { recursive: true });
  const steps = [
    ['git', ['archive', '--output', join(RELEASE_FOLDER, 'source.tar'), COMMIT], ROOT],
    ['tar', ['-xf', 'source.tar'], RELEASE_FOLDER],
    [process.execPath, ['scripts/build.mjs'], RELEASE_FOLDER],
  ];
  const { npm_config_local_prefix: _, npm_lifecycle_event: __, ...env } = process.env;
  return steps.every(([program, args, cwd]) => spawnSync(program, args, { cwd, env }).status === 0);
}

/** As `command`, for the release, if it can be built. */
export const releaseCommand = () =>
  (existsSync(RELEASED_CLI) || build()) && ((...args) => commandOf(RELEASED_CLI, args));

export const releaseExample = (name) =>
  join(RELEASE_FOLDER, 'app/examples', name.includes('.') ? name : `${name}.deal.json`);
