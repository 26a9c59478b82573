// The methods that ticked sequences, constructions and reductions make.

import { type Method, methodName, objection, parseMethod } from '../../../engine/sampling/method.ts';
import { CONSTRUCTIONS } from '../../../engine/sampling/paths/constructions.ts';
import { REDUCTIONS } from '../../../engine/sampling/reductions/reductions.ts';
import { SEQUENCES } from '../../../engine/sampling/sequences/sequences.ts';

export const PARTS = { constructions: CONSTRUCTIONS, sequences: SEQUENCES, reductions: REDUCTIONS };
export type Ticks = Record<keyof typeof PARTS, string[]>;

export function ticksOf(names: string[]): Ticks {
  const methods = names.map(parseMethod);
  const namesOf = (parts: { name: string }[]): string[] => [...new Set(parts.map(({ name }) => name))];
  return {
    constructions: namesOf(
      methods.filter(({ sequence }) => sequence.name !== 'random').map((each) => each.construction),
    ),
    sequences: namesOf(methods.map((each) => each.sequence)),
    reductions: namesOf(methods.flatMap((each) => each.reductions)),
  };
}

/**
 * Every sequence with every construction, alone and with each reduction in turn. Plain Monte Carlo comes first, and
 * only month by month. `leftOut` are the pairings that cannot work.
 */
export function methodsOf(ticks: Ticks): { methods: string[]; leftOut: string[] } {
  const ticked = (kind: keyof Ticks): string[] => Object.keys(PARTS[kind]).filter((name) => ticks[kind].includes(name));
  const part = (name: string): Method['sequence'] => ({ name, options: {} });
  const sequences = ticked('sequences').sort((a, b) => Number(b === 'random') - Number(a === 'random'));
  const all = sequences.flatMap((sequence) =>
    (sequence === 'random' ? ['forward'] : ticked('constructions')).flatMap((construction) =>
      [[], ...ticked('reductions').map((name) => [part(name)])].map(
        (reductions): Method => ({ sequence: part(sequence), construction: part(construction), reductions }),
      ),
    ),
  );
  return {
    methods: all.filter((method) => !objection(method)).map(methodName),
    leftOut: all.filter(objection).map(methodName),
  };
}
