// Files that the page itself holds: dropped on it, or picked in a browser. They have names and no paths.
import type { FileRef, Files } from '../../app/import/file.ts';
import { InputError } from '../../engine/errors.ts';

interface Held {
  file: File;
  companions: FileRef[];
}

const held = new Map<string, Held>();

export function isHeld(id: string): boolean {
  return held.has(id);
}

/** Of files that came together, the table if there is one, since it may name the others. */
export function hold(given: File[]): FileRef | undefined {
  const companions: FileRef[] = [];
  for (const file of given) {
    const id = `held ${held.size}`;
    held.set(id, { file, companions });
    companions.push({ name: file.name, id, size: file.size });
  }
  return companions.find(({ name }) => !/\.json$/i.test(name)) ?? companions[0];
}

export const heldFiles: Files = {
  async read(id, start, length) {
    try {
      return new Uint8Array(await (held.get(id) as Held).file.slice(start, start + length).arrayBuffer());
    } catch {
      throw new InputError('The file has changed or gone since it was chosen. Choose it again.');
    }
  },
  async beside(id, path) {
    const matches = held.get(id)?.companions.filter(({ name }) => name === path.split(/[/\\]/).pop()) ?? [];
    if (matches.length === 1) return matches[0];
    throw new InputError('That file did not come with the book. Choose or drop the book and its deal files together.');
  },
};
