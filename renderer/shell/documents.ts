// New, open and save.

import { ALL_EXAMPLES } from '../../app/examples/examples.ts';
import { type FileRef, naming, readDocumentText } from '../../app/import/file.ts';
import { type Issue, refuse } from '../../app/issues.ts';
import { formatJson, parseJson } from '../../app/json.ts';
import { isHeld } from '../host/held-files.ts';
import { files, host } from '../host/host.ts';
import { ISSUES_OF, type Kind, load, markSaved, type SavedFile, useDocuments } from '../state/documents.ts';
import { clearSlot, useSlots } from '../state/engine.ts';
import { valueAt } from '../state/paths.ts';
import { ask, notify, reporting, useSession } from '../state/session.ts';
import { BLANKS } from './blanks.ts';
import { fileNameOf } from './exports.ts';

const LISTS = [
  'collateral',
  'tranches',
  'groups',
  'exchangeables',
  'collateralGroups',
  'points',
  'split',
  'bonds',
  'forwards',
];
const CONTAINERS = [
  ...LISTS,
  'format',
  'type',
  'curve',
  'rateModel',
  'prepayment',
  'simulation',
  'prices',
  'floater',
  'schedule',
  'bandPsa',
  'after',
  'sequential',
  'proRata',
  'model',
];

/** The forms can show a wrong value beside its field, but not a file of the wrong shape. */
function fitsTheForms(data: unknown, { path, message }: Issue): boolean {
  const value = valueAt(data, path);
  if (!path.length || /is not a field here|exactly one of seq|limit|^must be a list|^must be an object/.test(message))
    return ['notional', 'from', 'assets'].includes(path.at(-1) as string) && typeof value === 'string';
  if (value && typeof value === 'object') return !/^must be/.test(message);
  return !(typeof path.at(-1) === 'number'
    ? LISTS.includes(path.at(-2) as string)
    : CONTAINERS.includes(path.at(-1) as string));
}

function kindOf(data: unknown): Kind {
  return valueAt(data, ['bonds']) ? 'futures' : 'deal';
}

function show(kind: Kind, data: unknown, file?: SavedFile): void {
  for (const slot of Object.keys(useSlots.getState()))
    if (kind === 'futures' ? slot === kind : !['futures', 'book', 'points'].includes(slot)) clearSlot(slot);
  load(kind, data, file);
  const { screen } = useSession.getState();
  const stays = !['futures', 'book'].includes(screen) && !useDocuments.getState().deal.issues.length;
  useSession.setState({ screen: kind === 'futures' ? 'futures' : stays ? screen : 'deal' });
}

async function changedOnDisk(file: SavedFile | undefined): Promise<boolean> {
  const stamp = file?.id ? await host.stamp(file.id) : '';
  return stamp !== '' && stamp !== file?.stamp;
}

export async function save(kind: Kind, elsewhere = false): Promise<boolean> {
  const { data, file, issues } = useDocuments.getState()[kind];
  let id = elsewhere ? undefined : file?.id;
  if (id && (await changedOnDisk(file))) {
    const choice = await ask(
      'Changed on disk',
      `Another program has changed ${file?.name} since it was opened. Overwriting it would lose those changes.`,
      ['Save as…', 'Overwrite'],
    );
    if (!choice) return false;
    if (choice !== 'Overwrite') id = undefined;
  }
  const written = await host.write(
    file?.name ?? fileNameOf(data.name, `${kind}.json`),
    `${formatJson(data)}\n`,
    id ?? null,
  );
  if (!written) return false;
  markSaved(kind, JSON.stringify(data), { ...written, stamp: written.id && (await host.stamp(written.id)) });
  // The book may hold this deal.
  if (kind === 'deal') clearSlot('book');
  if (written.id) reporting(host.remember(written.id));
  notify(
    issues.length
      ? `Saved ${written.name}. It opens here, but cannot be valued until its errors are mended.`
      : `Saved ${written.name}.`,
  );
  return true;
}

/** True once the document's changes are saved, or the user has let them go. */
export async function mayDiscard(kind: Kind): Promise<boolean> {
  const { edited, data } = useDocuments.getState()[kind];
  if (!edited) return true;
  const choice = await ask('Unsaved changes', `Save the changes to "${data.name ?? 'Untitled'}"?`, [
    'Save',
    "Don't save",
  ]);
  return choice === 'Save' ? save(kind) : choice !== undefined;
}

export async function openFile(file: FileRef): Promise<void> {
  const id = 'id' in file && !isHeld(file.id) ? file.id : undefined;
  const [kind, data] = await naming(file.name, async () => {
    const parsed = parseJson(await readDocumentText(file, files));
    const found = kindOf(parsed);
    const issues = ISSUES_OF[found](parsed);
    if (!issues.every((issue) => fitsTheForms(parsed, issue))) refuse(issues);
    return [found, parsed] as const;
  });
  const stamp = id && (await host.stamp(id));
  if (!(await mayDiscard(kind))) return;
  show(kind, data, { name: file.name, id, stamp });
  if (id) reporting(host.remember(id));
}

export async function openChosen(): Promise<void> {
  const file = await host.pick('document');
  if (file) await openFile(file);
}

export async function openExample(name: string): Promise<void> {
  const kind = kindOf(ALL_EXAMPLES[name]);
  if (await mayDiscard(kind)) show(kind, ALL_EXAMPLES[name]);
}

export async function newDocument(kind: Kind): Promise<void> {
  if (!(await mayDiscard(kind))) return;
  show(kind, BLANKS[kind]());
  useSession.setState({ screen: kind });
}

export async function warnOfOutsideChanges(): Promise<void> {
  for (const { file } of Object.values(useDocuments.getState())) {
    if (await changedOnDisk(file))
      notify(`Another program has changed ${file?.name}. Open it again to see those changes.`, true);
  }
}
