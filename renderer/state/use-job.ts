import { useEffect, useMemo } from 'react';
import { type JobName, type RequestOf, type ResultOf, sectionsOf } from '../../app/jobs/jobs.ts';
import type { Section } from '../../app/report/model.ts';
import type { Fault } from '../../app/window/answer.ts';
import { abandonRun, cancelRun, keyOf, type Slot, startRun, useSlots } from './engine.ts';

export interface JobView<Name extends JobName = JobName> {
  name: Name;
  /** The latest result and its request. */
  result?: ResultOf<Name>;
  request?: RequestOf<Name>;
  /** The result is for other inputs than those now on the screen. */
  stale: boolean;
  /** The result is whole, and for the inputs now on the screen. */
  current: boolean;
  running: Slot['running'];
  fault?: Fault;
  /** Missing while the inputs are not fit to run. */
  run?(): void;
  cancel(): void;
}

/** With `live` it runs whenever the request changes, and otherwise when it is told to. */
export function useJob<Name extends JobName>(
  slot: string,
  name: Name,
  request: RequestOf<Name> | undefined,
  live: boolean,
): JobView<Name> {
  const state = useSlots((slots) => slots[slot] as Slot | undefined);
  const key = request && keyOf(request);
  const cleared = !state?.key;
  // A slot that is cleared runs the same request again.
  useEffect(() => {
    if (!live) return;
    if (!key) abandonRun(slot);
    else if (useSlots.getState()[slot]?.key !== key) void startRun(slot, name, request as object);
  }, [slot, name, key, live, cleared]);
  const shown = state?.shown;
  return {
    name,
    result: shown?.result as ResultOf<Name> | undefined,
    request: shown?.request as RequestOf<Name> | undefined,
    stale: !!shown && shown.key !== key,
    current: !!shown?.final && shown.key === key,
    running: state?.running,
    fault: state?.key === key ? state?.fault : undefined,
    run: request ? () => void startRun(slot, name, request) : undefined,
    cancel: () => cancelRun(slot),
  };
}

export function useSections({ name, request, result }: JobView, focus = ''): Section[] {
  return useMemo(
    () => (result ? sectionsOf(name, request as never, result as never, focus) : []),
    [name, request, result, focus],
  );
}
