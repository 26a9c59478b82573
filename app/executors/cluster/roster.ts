// Who is working. Workers answer a roll call, so that their presence leaves nothing in Redis.
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../../engine/errors.ts';
import { ENGINE_VERSION } from '../../generated/version.ts';
import { type Connections, connect } from './connection.ts';
import { PRESENT, ROLL_CALL, type WorkerInfo } from './protocol.ts';
import { workerSchema } from './schema.ts';

const FORGOTTEN_MS = 4000;
const ANSWER_MS = 400;

export interface Roster {
  call(): Promise<unknown>;
  present(): WorkerInfo[];
  /** Of the workers that can take this version's work. */
  threads(): number;
  absence(): Failure;
}

export async function openRoster({ address, commands, subscriber }: Connections): Promise<Roster> {
  const heard = new Map<string, { worker: WorkerInfo; at: number }>();
  subscriber.on('message', (channel, message) => {
    try {
      const worker = channel === PRESENT && workerSchema.parse(JSON.parse(message));
      if (worker) heard.set(worker.name, { worker, at: performance.now() });
    } catch {
      // Not a worker's answer.
    }
  });
  await subscriber.subscribe(PRESENT);
  const present = (): WorkerInfo[] =>
    [...heard.values()].filter(({ at }) => performance.now() - at < FORGOTTEN_MS).map(({ worker }) => worker);
  return {
    call: () => commands.publish(ROLL_CALL, ''),
    present,
    threads: () =>
      present().reduce((total, { threads, version }) => total + (version === ENGINE_VERSION ? threads : 0), 0),
    absence() {
      const others = [...new Set(present().map(({ version }) => version))].join(', ');
      return new Failure(
        others
          ? `The workers on ${address} run engine version ${others}, and this is ${ENGINE_VERSION}. Install the same version everywhere.`
          : `No workers are connected to Redis at ${address}. Start "tranchet worker --redis URL" on at least one machine.`,
      );
    },
  };
}

export async function listWorkers(url: string): Promise<WorkerInfo[]> {
  const connections = await connect(url);
  try {
    const roster = await openRoster(connections);
    await roster.call();
    await sleep(ANSWER_MS);
    return roster.present();
  } finally {
    connections.close();
  }
}
