import type { Files } from '../../app/import/file.ts';
import type { Host } from '../../app/window/host.ts';
import { browserHost } from './browser.ts';
import { type Bridge, desktopHost } from './desktop.ts';
import { heldFiles, isHeld } from './held-files.ts';

const bridge = (window as { tranchet?: Bridge }).tranchet;

export const host: Host = bridge ? desktopHost(bridge) : browserHost();

/** The host's files, and those dropped on the window. */
export const files: Files = {
  read: (id, start, length) => (isHeld(id) ? heldFiles : host).read(id, start, length),
  beside: (id, path) => (isHeld(id) ? heldFiles : host).beside(id, path),
};
