// The settings and the draft, in the user's application data.
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { app, nativeTheme } from 'electron';
import * as z from 'zod';
import { writeAtomically } from '../app/node/files.ts';
import { type Draft, preferencesSchema, USUAL_PREFERENCES } from '../app/window/host.ts';

const settingsSchema = z.object({
  preferences: preferencesSchema,
  recent: z.array(z.string()),
  library: z.string().optional(),
});
const draftSchema = z.object({ text: z.string(), fileIds: z.array(z.string()) });

export const settings: z.infer<typeof settingsSchema> = { preferences: USUAL_PREFERENCES, recent: [] };
/** What the window should say when it opens. */
export const notices: string[] = [];

function pathOf(name: string): string {
  return join(app.getPath('userData'), `${name}.json`);
}

/** A file that cannot be understood is set aside, not overwritten. */
async function load<T>(name: string, schema: z.ZodType<T>): Promise<T | undefined> {
  const text = await readFile(pathOf(name), 'utf8').catch(() => undefined);
  try {
    return text === undefined ? undefined : schema.parse(JSON.parse(text));
  } catch {
    await rename(pathOf(name), pathOf(`${name}.damaged`)).catch(() => {});
    notices.push(
      `The ${name} file was damaged, so Tranchet started without it. It is kept as ${pathOf(`${name}.damaged`)}.`,
    );
    return undefined;
  }
}

let writing: Promise<unknown> = Promise.resolve();

/** Writes take turns, so that the last one asked for is the one that stays. */
function save(name: string, data: unknown): Promise<void> {
  const done = writing.then(() =>
    data === null ? rm(pathOf(name), { force: true }) : writeAtomically(pathOf(name), JSON.stringify(data)),
  );
  writing = done.catch(() => {});
  return done;
}

export async function loadStore(): Promise<void> {
  await mkdir(app.getPath('userData'), { recursive: true }).catch(() => {});
  Object.assign(settings, await load('settings', settingsSchema));
  nativeTheme.themeSource = settings.preferences.theme;
}

export function updateSettings(change: Partial<typeof settings>): Promise<void> {
  Object.assign(settings, change);
  nativeTheme.themeSource = settings.preferences.theme;
  return save('settings', settings);
}

export function readDraft(): Promise<Draft | undefined> {
  return writing.then(() => load('draft', draftSchema));
}

export function keepDraft(draft: Draft | null): Promise<void> {
  return save('draft', draft);
}

/** Once all that has been asked for is on the disk. */
export function written(): Promise<unknown> {
  return writing;
}
