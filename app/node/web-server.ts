// Serves the window's files to a browser on this machine. All the work is done in the browser.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { pageFile } from './pages.ts';

const USUAL_PORT = 4173;
const folder = fileURLToPath(new URL('../desktop/window', import.meta.url));

const server = createServer(async (request, response) => {
  // Another site's name could be made to point here, so only this machine's own names are answered.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) return void response.writeHead(403).end();
  const { status, headers, body } = await pageFile(folder, (request.url ?? '/').split('?')[0]);
  response.writeHead(status, headers).end(body);
});

server.on('listening', () =>
  console.log(`Tranchet is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ until you press Ctrl-C.`),
);
server.once('error', () => server.listen(0, '127.0.0.1'));
server.listen(Number(process.env.PORT ?? USUAL_PORT), '127.0.0.1');
