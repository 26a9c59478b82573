import { join } from 'node:path';
import { protocol } from 'electron';
import { pageFile } from '../app/node/pages.ts';

const SCHEME = 'tranchet';
export const HOME = `${SCHEME}://app/`;

/** This must come before the application is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function setupProtocol(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { body, ...head } = await pageFile(
      join(__dirname, 'window'),
      url.startsWith(HOME) ? new URL(url).pathname : '',
    );
    return new Response(body, head);
  });
}
