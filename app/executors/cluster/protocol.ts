// What clients and workers put in Redis. docs/cluster.md describes it.

import type { Redis } from 'ioredis';
import type { BlockResult } from '../../../engine/sampling/blocks.ts';
import type { Block } from '../../../engine/sampling/plan.ts';
import { ENGINE_VERSION } from '../../generated/version.ts';

/** Each version has a queue of its own, so that a worker never takes a job that it must refuse. */
export const QUEUE = { name: `blocks-${ENGINE_VERSION}`, prefix: 'tranchet' };
export const ROLL_CALL = 'tranchet:roll-call';
export const PRESENT = 'tranchet:present';
export const FINISHED = 'tranchet:finished';
/** A client renews its plans and results. If it goes, they last this long for it to come back to. */
export const LEASE_SECONDS = 60;

export function planKey(planHash: string): string {
  return `tranchet:plan:${planHash}`;
}

export function resultsKey(planHash: string): string {
  return `tranchet:results:${planHash}`;
}

/** A job on the queue. Its id is made from its contents, so the same work has the same id in any run. */
export interface Bundle {
  version: string;
  planHash: string;
  blocks: Block[];
}

export type Outcome = { results: BlockResult[] } | { error: string };

export interface WorkerInfo {
  name: string;
  threads: number;
  version: string;
  /** Messages reach every database of a server, but a queue is in only one. */
  database?: number;
}

/** JSON, with arrays of doubles as their exact bytes. */
export function encode(data: unknown): string {
  return JSON.stringify(data, (_, value) =>
    value instanceof Float64Array
      ? { f64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64') }
      : value,
  );
}

export function decode(text: string): unknown {
  return JSON.parse(text, (_, value) =>
    typeof value?.f64 === 'string' ? new Float64Array(Uint8Array.from(Buffer.from(value.f64, 'base64')).buffer) : value,
  );
}

const SWEEP = `
  if redis.call('EXISTS', KEYS[1], KEYS[2]) == 0 then redis.call('DEL', unpack(KEYS)) end`;

/** Removes BullMQ's own bookkeeping if the queue is empty. BullMQ makes it again as needed. */
export function sweep(redis: Redis): Promise<unknown> {
  const keys = ['wait', 'active', 'meta', 'id', 'events', 'marker', 'stalled'].map(
    (key) => `${QUEUE.prefix}:${QUEUE.name}:${key}`,
  );
  return redis.eval(SWEEP, keys.length, ...keys);
}
