// One history for all that the user does, on whatever screen.

import { create } from 'zustand';
import type { Screen } from '../../app/window/commands.ts';

export interface Step {
  /** What it changed: a kind of document, or a screen's control. */
  target: string;
  /** Changes with the same key, one after another, are one step. */
  key?: string;
  screen: Screen;
  before: unknown;
  after: unknown;
  /** In words that follow "Undo". */
  label(before: unknown, after: unknown): string;
  /** Puts a value back, and brings it into view. */
  restore(value: unknown): void;
}

const STEPS_KEPT = 300;

export const useHistory = create<{ past: Step[]; future: Step[] }>(() => ({ past: [], future: [] }));

export const labelOf = ({ label, before, after }: Step): string => label(before, after);

export function record(step: Step): void {
  useHistory.setState(({ past }) => {
    const last = past.at(-1);
    const continues = step.key !== undefined && last?.key === step.key && last.target === step.target;
    return {
      past: continues ? [...past.slice(0, -1), { ...last, after: step.after }] : [...past.slice(1 - STEPS_KEPT), step],
      future: [],
    };
  });
}

/** Changes the last step, if it is of this target. */
export function reviseLast(target: string, change: Partial<Step>): void {
  const { past } = useHistory.getState();
  const last = past.at(-1);
  if (last?.target === target) useHistory.setState({ past: [...past.slice(0, -1), { ...last, ...change }] });
}

export function forget(target: string): void {
  const others = (steps: Step[]): Step[] => steps.filter((step) => step.target !== target);
  useHistory.setState(({ past, future }) => ({ past: others(past), future: others(future) }));
}

/** Each gives the step that it took, if there was one. */
export function undo(): Step | undefined {
  const { past, future } = useHistory.getState();
  const step = past.at(-1);
  if (step)
    useHistory.setState({
      past: past.slice(0, -1).map((each) => ({ ...each, key: undefined })),
      future: [{ ...step, key: undefined }, ...future],
    });
  step?.restore(step.before);
  return step;
}

export function redo(): Step | undefined {
  const { past, future } = useHistory.getState();
  const [step] = future;
  if (step) useHistory.setState({ past: [...past, step], future: future.slice(1) });
  step?.restore(step.after);
  return step;
}
