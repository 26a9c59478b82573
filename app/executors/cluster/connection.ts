import { createConnection, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { AbstractConnector, Redis, type RedisOptions } from 'ioredis';
import type { Failure } from '../../../engine/errors.ts';
import { addressOf } from './address.ts';
import { FINISHED, PRESENT, planKey, ROLL_CALL, resultsKey } from './protocol.ts';
import { lastingRefusal, refusal } from './refusals.ts';

const CONNECT_MS = 3000;
const RETRY_MS = 250;
const CHANNELS = [ROLL_CALL, PRESENT, FINISHED];

export interface Connections {
  /** The host and port, and never the password. */
  address: string;
  database: number;
  commands: Redis;
  /** Calls back with each message on one of the protocol's channels. */
  listen(channel: string, onMessage: (message: string) => void): void;
  /** Takes an error that nothing awaits. If it will last, it settles `broken`. */
  report(error: Error): void;
  broken: Promise<Failure>;
  close(): void;
}

/** ioredis listens for only a socket's first error. A failed TLS handshake can give two, and the second would end the process. */
class Connector extends AbstractConnector {
  private readonly options: RedisOptions;

  constructor(options: unknown) {
    super((options as RedisOptions).disconnectTimeout ?? 0);
    this.options = options as RedisOptions;
  }

  async connect(): Promise<Socket> {
    const { host, port = 6379, family, tls } = this.options;
    const socket = tls ? connectTls({ host, port, ...tls }) : createConnection({ host, port, family });
    this.connecting = true;
    this.stream = socket;
    return socket.on('error', (error) => {
      this.firstError ??= error;
    });
  }
}

/** Tries each kind of command that a run needs, on keys and messages that mean nothing. */
async function tryRights(commands: Redis, subscriber: Redis): Promise<void> {
  const keys = [planKey('probe'), resultsKey('probe')];
  if (/^cluster_enabled:1/m.test(await commands.info())) throw new Error('in cluster mode');
  await commands.del(...keys);
  await commands.eval("return redis.call('DEL', unpack(KEYS))", keys.length, ...keys);
  await commands.publish(FINISHED, '');
  await subscriber.subscribe(...CHANNELS);
}

/** Fails within seconds if Redis cannot be used now. After that, a lost connection is retried without end. */
export async function connect(given: string): Promise<Connections> {
  const { url, address, tls } = addressOf(given);
  const options: RedisOptions = {
    Connector,
    tls,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MS,
    disconnectTimeout: 100,
    retryStrategy: () => RETRY_MS,
    // The first would print a warning of its own, and the second leaves a refusal unhandled.
    enableReadyCheck: false,
    autoResubscribe: false,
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
      tryRights(commands, subscriber).then(resolve, reject);
    });
  } catch (error) {
    close();
    throw refusal(address, error as NodeJS.ErrnoException | undefined);
  } finally {
    clearTimeout(timer);
  }
  let report = (_error: Error): void => {};
  const broken = new Promise<Failure>((resolve) => {
    report = (error) => {
      const failure = lastingRefusal(address, error);
      if (failure) resolve(failure);
    };
  });
  for (const each of [commands, subscriber]) each.on('error', report);
  subscriber.on('ready', () => subscriber.subscribe(...CHANNELS).catch(report));
  const listen: Connections['listen'] = (channel, onMessage) =>
    subscriber.on('message', (heard, message) => heard === channel && onMessage(message));
  return { address, database: Number(commands.options.db ?? 0), commands, listen, report, broken, close };
}
