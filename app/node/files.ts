import { randomUUID } from 'node:crypto';
import { constants, existsSync, realpathSync, statSync } from 'node:fs';
import { access, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, InputError } from '../../engine/errors.ts';
import type { FileRef, Files } from '../import/file.ts';

const LOCKED = 'it is open in another program, or protected. Close it there, or choose another name';
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  ENAMETOOLONG: 'the name is too long. Shorten it',
  EACCES: 'permission is denied. Check that the file and its folder are not read-only, or choose another place',
  EROFS: 'the folder is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space, or choose another disk',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk',
  EFBIG: 'the file would be larger than the disk allows. Choose another disk',
  EBUSY: LOCKED,
  EPERM: LOCKED,
};

/** A colon would name a hidden stream of another file. */
const NOT_ON_WINDOWS = /[<>:"|?*]/;

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? `the system reported ${code ?? message}`;
}

async function reading<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** A file on this machine, for a job to read. */
export async function fileAt(path: string): Promise<FileRef & { id: string }> {
  const found = await reading(path, () => stat(path));
  if (!found.isFile())
    throw new InputError(
      `Cannot read ${path}: ${found.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file. Save its contents to one'}.`,
    );
  return { name: basename(path), id: resolve(path), size: found.size };
}

/** The same for every name of one file, whatever its case, and undefined if there is no such file. */
export function identityOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { dev, ino } = statSync(path, { bigint: true });
  // Some network drives do not number their files.
  return ino ? `${dev} ${ino}` : realpathSync(path).toLowerCase();
}

/** A file's id is its path. */
export const diskFiles: Files = {
  read: (path, start, length) =>
    reading(path, async () => {
      const handle = await open(path);
      try {
        const { buffer, bytesRead } = await handle.read(new Uint8Array(length), 0, length, start);
        return buffer.subarray(0, bytesRead);
      } finally {
        await handle.close();
      }
    }),
  // A book that was written on Windows has backslashes.
  beside: (path, relative) => fileAt(resolve(dirname(path), relative.replaceAll('\\', '/'))),
};

/** On Windows a virus scanner may hold either file for a moment. */
async function replace(from: string, to: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (tries === 5 || CAUSES[(error as NodeJS.ErrnoException).code ?? ''] !== LOCKED) throw error;
      await sleep(40 * tries);
    }
  }
}

/** Whatever goes wrong, the file is afterwards either as it was or wholly new. Links and permissions are kept. */
export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  if (process.platform === 'win32' && NOT_ON_WINDOWS.test(basename(path)))
    throw new InputError(
      `Cannot write ${path}: Windows does not allow any of < > : " | ? * in a name. Choose another.`,
    );
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.tranchet-${randomUUID().slice(0, 8)}.tmp`);
  try {
    const before = await stat(target).catch(() => undefined);
    // A device or a pipe cannot be replaced, only written to.
    if (before && !before.isFile()) return await writeFile(target, data);
    // Windows gives a read-only file the same code as a locked one.
    if (before)
      await access(target, constants.W_OK).catch((error) => {
        throw error.code === 'EPERM' ? Object.assign(error, { code: 'EACCES' }) : error;
      });
    const handle = await open(temporary, 'wx', before?.mode);
    try {
      // The umask has taken from the mode. Some file systems have no owners or modes to set.
      if (before) {
        await handle.chown(before.uid, before.gid).catch(() => handle.chown(-1, before.gid).catch(() => {}));
        await handle.chmod(before.mode).catch(() => {});
      }
      await handle.writeFile(data);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await replace(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw new Failure(`Cannot write ${path}: ${causeOf(error)}. Nothing there was changed.`);
  }
}
