// Zip archives, as the agencies' files download. A part is unpacked a piece at a time, and checked against its checksum.

import { type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-native.js';
import { Cancelled, InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { Files, HostFile } from '../file.ts';

const DAMAGED = 'The zip archive is damaged or cut short. Download it again.';
const TOO_LARGE = `The zip archive unpacks to more than the limit of ${LIMITS.tableBytes / 2 ** 30} GB. Unpack it, and split the file.`;
const ENOUGH = new Error('enough');

class FileReader extends Reader<HostFile> {
  constructor(
    private readonly file: HostFile,
    private readonly files: Files,
  ) {
    super(file);
    this.size = file.size;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    return this.files.read(this.file.id, start, Math.max(0, Math.min(length, this.size - start)));
  }
}

async function entriesOf(file: HostFile, files: Files): Promise<FileEntry[]> {
  const all = await new ZipReader(new FileReader(file, files), { useWebWorkers: false }).getEntries().catch(() => {
    throw new InputError(DAMAGED);
  });
  const entries = all.filter((each) => !each.directory && !/(^|\/)(__MACOSX|\.)/.test(each.filename)) as FileEntry[];
  if (entries.some(({ encrypted }) => encrypted))
    throw new InputError('The zip archive has a password. Unpack it first.');
  if (entries.reduce((total, each) => total + each.uncompressedSize, 0) > LIMITS.tableBytes)
    throw new InputError(TOO_LARGE);
  return entries;
}

export async function entryNames(file: HostFile, files: Files): Promise<string[]> {
  return (await entriesOf(file, files)).map(({ filename }) => filename);
}

/** With no name, the archive must hold just one file. `onBytes` gives true to stop early. */
export async function readEntry(
  file: HostFile,
  name: string | undefined,
  files: Files,
  onBytes: (bytes: Uint8Array, share: number) => Promise<boolean>,
): Promise<void> {
  const entries = (await entriesOf(file, files)).filter(({ filename }) => (name ?? filename) === filename);
  if (entries.length !== 1) {
    const names = entries.slice(0, 5).map(({ filename }) => filename);
    throw new InputError(
      `This is a zip archive, not a table. Unpack it, and choose one of its files: ${names.join(', ').slice(0, 200)}.`,
    );
  }
  const [entry] = entries;
  let [unpacked, raised]: [number, unknown] = [0, undefined];
  const sink = new WritableStream<Uint8Array>({
    async write(bytes) {
      try {
        unpacked += bytes.length;
        if (unpacked > entry.uncompressedSize) throw new InputError(DAMAGED);
        if (await onBytes(bytes, unpacked / entry.uncompressedSize)) throw ENOUGH;
      } catch (error) {
        raised = error;
        throw error;
      }
    },
  });
  await entry.getData(sink, { checkSignature: true }).catch((error) => {
    if (raised !== ENOUGH) throw raised ?? (error instanceof Cancelled ? error : new InputError(DAMAGED));
  });
}
