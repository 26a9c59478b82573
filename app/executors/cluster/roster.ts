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
  call(): void;
  /** The only workers are on other databases. */
  elsewhere(): boolean;
  present(): WorkerInfo[];
  /** Of the workers that can take this version's work. */
  threads(): number;
  absence(): Failure;
}

export function openRoster({ address, database, commands, listen, report }: Connections): Roster {
  const heard = new Map<string, { worker: WorkerInfo; at: number }>();
  listen(PRESENT, (message) => {
    try {
      const worker = workerSchema.parse(JSON.parse(message));
      heard.set(worker.name, { worker, at: performance.now() });
    } catch {
      // Not a worker's answer.
    }
  });
  const answering = (): WorkerInfo[] =>
    [...heard.values()].filter(({ at }) => performance.now() - at < FORGOTTEN_MS).map(({ worker }) => worker);
  const present = (): WorkerInfo[] => answering().filter((worker) => (worker.database ?? database) === database);
  return {
    call: () => void commands.publish(ROLL_CALL, '').catch(report),
    elsewhere: () => !present().length && answering().length > 0,
    present,
    threads: () =>
      present().reduce((total, { threads, version }) => total + (version === ENGINE_VERSION ? threads : 0), 0),
    absence() {
      const others = [...new Set(present().map(({ version }) => version))].join(', ');
      const databases = [...new Set(answering().map((worker) => worker.database))].join(', ');
      if (!others && databases)
        return new Failure(
          `The workers on ${address} use database ${databases}, and this uses ${database}. End every URL with the same number.`,
        );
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
    const roster = openRoster(connections);
    roster.call();
    await sleep(ANSWER_MS);
    if (roster.elsewhere()) throw roster.absence();
    return roster.present();
  } finally {
    connections.close();
  }
}
