// New, open and save.

import { marketIn, parseMarket } from '../../app/deal/market-file.ts';
import { compact } from '../../app/deal/references.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { ALL_EXAMPLES } from '../../app/examples/examples.ts';
import { type FileRef, naming, readDocumentText } from '../../app/import/file.ts';
import { type Issue, refuse } from '../../app/issues.ts';
import { formatJson, parseJson } from '../../app/json.ts';
import { isHeld } from '../host/held-files.ts';
import { files, host } from '../host/host.ts';
import { BLANKS } from './blanks.ts';
import { readBookDeals } from './book-deals.ts';
import { readBookFile, writeBook } from './book-file.ts';
import { edit, ISSUES_OF, type Kind, load, markSaved, type SavedFile, useDocuments } from './documents.ts';
import { clearSlot, useSlots } from './engine.ts';
import { fileNameOf } from './exports.ts';
import { hasOwnMarket, replaceMarket } from './market.ts';
import { valueAt } from './paths.ts';
import { ask, notify, reporting, useSession } from './session.ts';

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

/** The documents that are files. Today's market is kept by itself. */
export type Filed = Exclude<Kind, 'market'>;

function kindOf(data: unknown): 'futures' | 'deal' {
  return valueAt(data, ['bonds']) ? 'futures' : 'deal';
}

function show(kind: Filed, data: unknown, file?: SavedFile): void {
  for (const slot of Object.keys(useSlots.getState()))
    if (kind === 'deal' ? !['futures', 'book', 'points'].includes(slot) : slot === kind) clearSlot(slot);
  load(kind, data, file);
  if (kind !== 'deal') {
    useSession.setState({ screen: kind });
    return;
  }
  const { screen, options } = useSession.getState();
  const stays = !['futures', 'book'].includes(screen) && !useDocuments.getState().deal.issues.length;
  const kept = Object.entries(options).filter(([name]) => !name.startsWith('deal '));
  useSession.setState({
    screen: stays ? screen : 'deal',
    usesToday: !hasOwnMarket(data as Deal),
    options: Object.fromEntries(kept),
  });
}

async function changedOnDisk(file: SavedFile | undefined): Promise<boolean> {
  const stamp = file?.id ? await host.stamp(file.id) : '';
  return stamp !== '' && stamp !== file?.stamp;
}

export async function save(kind: Filed, elsewhere = false): Promise<boolean> {
  const { deal, market } = useDocuments.getState();
  // A deal with no market of its own takes today's with it, so that its file can be valued anywhere.
  if (kind === 'deal' && !hasOwnMarket(deal.data) && !deal.file && !market.issues.length)
    edit('deal', (own) => compact({ ...marketIn(market.data), ...own }));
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
  const name = file?.name ?? fileNameOf(data.name, kind === 'book' ? 'csv' : `${kind}.json`);
  const written = await (kind === 'book' ? writeBook(name, id) : host.write(name, `${formatJson(data)}\n`, id ?? null));
  if (!written) return false;
  markSaved(kind, JSON.stringify(kind === 'book' ? useDocuments.getState().book.data : data), {
    ...written,
    stamp: written.id && (await host.stamp(written.id)),
  });
  // The book may hold this deal.
  await readBookDeals();
  if (written.id && kind !== 'book') reporting(host.remember(written.id));
  notify(
    issues.length
      ? `Saved ${written.name}. It opens here, but cannot be valued until its errors are mended.`
      : `Saved ${written.name}.`,
  );
  return true;
}

/** True once the document's changes are saved, or the user has let them go. */
export async function mayDiscard(kind: Filed): Promise<boolean> {
  const { edited, data } = useDocuments.getState()[kind];
  if (!edited) return true;
  const choice = await ask('Unsaved changes', `Save the changes to "${data.name ?? 'Untitled'}"?`, [
    'Save',
    "Don't save",
  ]);
  return choice === 'Save' ? save(kind) : choice !== undefined;
}

export async function openBook(file: FileRef): Promise<void> {
  const opened = await readBookFile(file);
  if (!opened || !(await mayDiscard('book'))) return;
  // A file with other columns or in another form is not written over.
  const id = opened.ours && 'id' in file && !isHeld(file.id) ? file.id : undefined;
  show('book', opened.book, {
    name: id ? file.name : fileNameOf(opened.book.name, 'csv'),
    id,
    stamp: id && (await host.stamp(id)),
  });
}

export async function openFile(file: FileRef): Promise<void> {
  if (/\.market\.json$/i.test(file.name)) {
    replaceMarket('market', await naming(file.name, async () => parseMarket(await readDocumentText(file, files))));
    useSession.setState({ screen: 'market', usesToday: true });
    return;
  }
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

export async function openChosen(kind: Filed): Promise<void> {
  const file = await host.pick(kind === 'book' ? 'book' : 'document');
  if (file) await (kind === 'book' ? openBook : openFile)(file);
}

export async function openExample(name: string): Promise<void> {
  const kind = kindOf(ALL_EXAMPLES[name]);
  if (await mayDiscard(kind)) show(kind, ALL_EXAMPLES[name]);
}

export async function newDocument(kind: Filed): Promise<void> {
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
