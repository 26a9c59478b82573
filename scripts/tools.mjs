// What the npm scripts share. It uses only Node's own modules, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const STAMP = 'dist/sources.sha256';

/** A digest of the files under these paths, the same on every system. @param {string[]} paths */
export function digestOf(paths) {
  const hash = createHash('sha256');
  const files = paths.flatMap((path) =>
    statSync(path).isFile()
      ? [path]
      : readdirSync(path, { recursive: true, encoding: 'utf8' }).map((file) => `${path}/${file.replaceAll('\\', '/')}`),
  );
  for (const file of files.filter((name) => /\.\w+$/.test(name) && !/\/(generated\/|\.)/.test(name)).sort())
    hash.update(readFileSync(file, 'utf8').replaceAll('\r', ''));
  return hash.digest('hex');
}

export function sourceDigest() {
  return digestOf(['engine', 'app', 'main', 'renderer', 'scripts', 'docs', 'package.json']);
}

/** Runs a script with this Node, and ends the process if it fails. @param {string[]} args */
export function runNode(args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs an installed package's command, with no shell. @param {string} name @param {string[]} args */
export function runTool(name, args) {
  const { bin } = JSON.parse(readFileSync(join('node_modules', name, 'package.json'), 'utf8'));
  runNode([join('node_modules', name, typeof bin === 'string' ? bin : Object.values(bin)[0]), ...args]);
}

export function ensureInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  if (
    Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
      existsSync(join('node_modules', name, 'package.json')),
    )
  )
    return;
  console.error('Installing the dependencies…');
  // A global install from git runs this with its own settings in the environment.
  const args = [
    'ci',
    '--global=false',
    '--prefix=.',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  const npm = process.env.npm_execpath;
  if (npm) runNode([npm, ...args]);
  else if (spawnSync('npm', args, { stdio: 'inherit', shell: true }).status) process.exit(1);
}

export function ensureBuilt() {
  ensureInstalled();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sourceDigest()) return;
  console.error('Building…');
  runNode(['scripts/bundle.mjs']);
}
