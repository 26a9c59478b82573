// The connection to the engine, and the runs that are going on in it. Each screen's run has a slot of its own.

import { type BirpcReturn, createBirpc } from 'birpc';
import { create } from 'zustand';
import type { JobName, RequestOf, ResultOf } from '../../app/jobs/jobs.ts';
import { answer, type Fault } from '../../app/window/answer.ts';
import type { EngineCalls, WindowCalls } from '../../app/window/service.ts';
import { files, host } from '../host/host.ts';
import { portChannel } from '../host/port.ts';
import { notify, useSession } from './session.ts';

export interface Slot {
  /** The request that was last asked for, by `keyOf`. */
  key: string;
  running?: { id: number; share: number; label: string };
  /** The latest result, which may be for an earlier request or not yet final. */
  shown?: { key: string; request: unknown; result: unknown; final: boolean };
  fault?: Fault;
}

export const useSlots = create<Record<string, Slot>>(() => ({}));

type Connection = BirpcReturn<EngineCalls, WindowCalls>;
const STOPPED = 'The engine stopped and was restarted. Your work is untouched.';
interface Watcher {
  /** Those that have come ahead of their result. */
  positions: unknown[];
  progress(share: number, label: string): void;
  interim(result: unknown, sketch?: boolean): void;
}
const watchers = new Map<number, Watcher>();
let runsStarted = 0;
let current: Connection | undefined;

const firstConnection = new Promise<void>((resolve) => {
  const calls: WindowCalls = {
    progress: (id, share, label) => watchers.get(id)?.progress(share, label),
    interim: (id, result, sketch) => watchers.get(id)?.interim(result, sketch),
    positions: (id, some) => void watchers.get(id)?.positions.push(...some),
    read: (id, start, length) => answer(() => files.read(id, start, length)),
    beside: (id, path) => answer(() => files.beside(id, path)),
  };
  host.onEngine((port) => {
    if (current) notify(STOPPED, true);
    current?.$close(new Error(STOPPED));
    current = createBirpc<EngineCalls, WindowCalls>(calls, {
      ...portChannel(port),
      timeout: -1,
      eventNames: ['cancel'],
    });
    resolve();
  });
});

export async function engine(): Promise<Connection> {
  await firstConnection;
  return current as Connection;
}

function patch(slot: string, change: Partial<Slot>): void {
  useSlots.setState((slots) => ({ [slot]: { ...slots[slot], ...change } }));
}

export function cancelRun(slot: string): void {
  const running = useSlots.getState()[slot]?.running;
  if (!running) return;
  watchers.delete(running.id);
  void engine().then((calls) => calls.cancel(running.id));
  patch(slot, { running: undefined, fault: { kind: 'cancelled', message: 'Cancelled.' } });
}

const listIds = new WeakMap<object, number>();
let listsSeen = 0;

/** The request as JSON. A book's positions may be many, and are never changed in place, so they are told apart by identity. */
export function keyOf(request: object): string {
  const { positions } = request as { positions?: object };
  if (positions && !listIds.has(positions)) listIds.set(positions, listsSeen++);
  return JSON.stringify({ ...request, positions: positions && listIds.get(positions) });
}

export async function startRun(slot: string, name: JobName, given: object): Promise<void> {
  cancelRun(slot);
  const [id, key, { positions }] = [runsStarted++, keyOf(given), given as { positions?: object }];
  const request = { ...JSON.parse(key), ...(positions && { positions }) };
  patch(slot, { key, running: { id, share: 0, label: 'Starting' }, fault: undefined });
  const ahead: unknown[] = [];
  const whole = (result: unknown): unknown =>
    ahead.length ? { ...(result as object), positions: ahead.splice(0) } : result;
  watchers.set(id, {
    positions: ahead,
    progress: (share, label) => patch(slot, { running: { id, share, label } }),
    interim(soFar, sketch) {
      const result = whole(soFar);
      if (!sketch || !useSlots.getState()[slot].shown) patch(slot, { shown: { key, request, result, final: false } });
    },
  });
  // It is not run again unasked, in case it was this run that stopped the engine.
  const lost = { fault: { kind: 'failure' as const, message: 'The engine stopped during this run.' } };
  const outcome = await (await engine()).run(id, name, request, useSession.getState().redis).catch(() => lost);
  if (!watchers.delete(id)) return;
  patch(slot, {
    running: undefined,
    ...('fault' in outcome ? outcome : { shown: { key, request, result: whole(outcome.value), final: true } }),
  });
}

/** For work that is asked for once, and not shown. */
export async function runToEnd<Name extends JobName>(
  slot: string,
  name: Name,
  request: RequestOf<Name>,
): Promise<{ result?: ResultOf<Name>; fault?: Fault }> {
  await startRun(slot, name, request);
  const { shown, fault, key } = useSlots.getState()[slot];
  if (key !== keyOf(request)) return { fault: { kind: 'cancelled', message: 'Cancelled.' } };
  return fault ? { fault } : { result: shown?.result as ResultOf<Name> };
}

/** Stops a slot's run, and lets the same request start afresh later. */
export function abandonRun(slot: string): void {
  if (!useSlots.getState()[slot]?.running) return;
  cancelRun(slot);
  patch(slot, { key: '', fault: undefined });
}

export function clearSlot(slot: string): void {
  cancelRun(slot);
  patch(slot, { key: '', shown: undefined, fault: undefined });
}
