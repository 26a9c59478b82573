import { Redis } from 'ioredis';
import { Failure, InputError } from '../../../engine/errors.ts';

const CONNECT_MS = 3000;
const RETRY_MS = 250;

export interface Connections {
  /** The host and port, and never the password. */
  address: string;
  commands: Redis;
  subscriber: Redis;
  close(): void;
}

function addressOf(url: string): string {
  try {
    const { protocol, hostname, port, password, pathname, search, hash } = new URL(url);
    decodeURIComponent(password);
    // A password with a bare /, ? or # spills past the host, and leaves a piece of itself as the host.
    const spills = !/^\/?\d*$/.test(pathname) || search.includes('@') || hash;
    if (/^rediss?:$/.test(protocol) && hostname && !spills) return `${hostname}:${port || 6379}`;
  } catch {
    // The refusal below does not repeat the URL, which may hold a password.
  }
  throw new InputError(
    'redis: write the URL as redis://HOST:PORT or rediss://:PASSWORD@HOST:PORT, with any @, /, ?, # or % in the password percent-encoded.',
  );
}

function refusal(address: string, error: NodeJS.ErrnoException | undefined): Failure {
  if (/NOAUTH/.test(error?.message ?? ''))
    return new Failure(`Redis at ${address} needs a password. Give it as redis://:PASSWORD@HOST:PORT.`);
  if (/DB index/.test(error?.message ?? ''))
    return new Failure(`Redis at ${address} has no such database. Check the number at the end of the URL.`);
  if (/WRONGPASS|AUTH/.test(error?.message ?? ''))
    return new Failure(`Redis at ${address} refused the password. Check the one in the URL.`);
  if (/CERT|SELF_SIGNED/.test(error?.code ?? '')) {
    return new Failure(
      `The certificate of Redis at ${address} is not trusted (${error?.code}). Name your authority's certificate in NODE_EXTRA_CA_CERTS.`,
    );
  }
  return new Failure(
    `Cannot reach Redis at ${address} (${error?.code ?? 'no answer'}). Check that it is running, and whether it needs redis:// or rediss://.`,
  );
}

/** Fails within seconds if Redis cannot be reached now. After that, a lost connection is retried without end. */
export async function connect(url: string): Promise<Connections> {
  const address = addressOf(url);
  const options = {
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MS,
    disconnectTimeout: 100,
    retryStrategy: () => RETRY_MS,
  };
  const [commands, subscriber] = [new Redis(url, options), new Redis(url, options)];
  const close = (): void => {
    commands.disconnect();
    subscriber.disconnect();
  };
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, CONNECT_MS);
      for (const each of [commands, subscriber]) each.on('error', reject);
      Promise.all([commands.ping(), subscriber.ping()]).then(resolve, reject);
    });
  } catch (error) {
    close();
    throw refusal(address, error as NodeJS.ErrnoException | undefined);
  } finally {
    clearTimeout(timer);
  }
  return { address, commands, subscriber, close };
}
