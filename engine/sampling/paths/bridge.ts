import { range } from '../../numerics/arrays.ts';
import { eigenpairs } from '../../numerics/eigen.ts';
import type { BridgePlan } from './plan.ts';
import { decayed, type Process } from './process.ts';

/** Where to cut the gap between two known steps; `right` is undefined beyond the last known one. */
type Cut = (left: number, right: number | undefined) => number;

/** The steps not yet `known`, gap by gap and level by level. */
function breadthFirst(steps: number, cut: Cut, known: number[] = []): number[] {
  const ends = [0, ...known.slice().sort((a, b) => a - b)];
  const gaps = ends.map((left, i): [number, number | undefined] => [left, ends[i + 1]]);
  const order: number[] = [];
  for (const [left, right] of gaps) {
    const last = right === undefined ? steps : right - 1;
    if (last <= left) continue;
    const step = Math.min(last, Math.max(left + 1, cut(left, right)));
    order.push(step);
    gaps.push([left, step], [step, right]);
  }
  return order;
}

/** The given steps, then the last, then midpoints rounded down (Åkesson and Lehoczky 4.3). */
export function bridgeOrder(steps: number, first: number[] = []): number[] {
  return [
    ...first,
    ...breadthFirst(steps, (left, right) => (right === undefined ? steps : (left + right) >> 1), first),
  ];
}

/** Finishes the earlier half of each gap before starting the later (Morokoff 3). */
export function depthFirstOrder(steps: number): number[] {
  const within = (left: number, right: number): number[] => {
    const middle = (left + right) >> 1;
    return middle > left ? [middle, ...within(left, middle), ...within(middle, right)] : [];
  };
  return [steps, ...within(0, steps)];
}

/** Cuts where (t − left)(right − t) e^(−λt) is greatest. The thesis's equation 4.9 lacks the 4. */
export function weightedOrder(steps: number, lambda: number): number[] {
  return breadthFirst(steps, (left, right) =>
    Math.round(
      right === undefined
        ? left + 1 / lambda
        : (left + right) / 2 + (1 - Math.sqrt((lambda * (right - left)) ** 2 / 4 + 1)) / lambda,
    ),
  );
}

/** The variance after n steps with unit innovations. */
function varianceAfter(decay: number, n: number): number {
  const rate = -2 * Math.log(Math.max(decay, 1e-300));
  return decayed(rate, n) / decayed(rate, 1);
}

/** Each factor is bridged as a process of its own, and the factors take turns at the normals. */
export function bridgePlan(decay: number[], order: number[]): BridgePlan {
  const factors = decay.length;
  const size = order.length * factors;
  const plan: BridgePlan = {
    kind: 'bridge',
    decay,
    targets: new Float64Array(size),
    lefts: new Float64Array(size),
    rights: new Float64Array(size),
    weights: new Float64Array(3 * size),
    head: new Float64Array(),
  };
  const known = [0];
  for (const [n, step] of order.entries()) {
    const place = known.findLastIndex((other) => other < step);
    const [left, right] = [known[place], known[place + 1] ?? 0];
    known.splice(place + 1, 0, step);
    for (const [f, phi] of decay.entries()) {
      const i = n * factors + f;
      const state = (at: number): number => (at ? (at - 1) * factors + f + 1 : 0);
      const before = varianceAfter(phi, step - left);
      const pull = right ? (phi ** (right - step) * before) / varianceAfter(phi, right - left) : 0;
      const free = right ? varianceAfter(phi, right - step) / varianceAfter(phi, right - left) : 1;
      [plan.targets[i], plan.lefts[i], plan.rights[i]] = [state(step), state(left), state(right)];
      plan.weights.set([phi ** (step - left) * free, pull, Math.sqrt(before * free)], 3 * i);
    }
  }
  return plan;
}

/** Principal components on evenly spaced steps, and a bridge between them (Åkesson and Lehoczky 4.5). */
export function subsequencePlan(process: Process, count: number): BridgePlan {
  const knots = range(count).map((i) => Math.floor(((i + 1) * process.steps) / count));
  const plan = bridgePlan(process.decay, bridgeOrder(process.steps, knots));
  const factors = process.decay.length;
  const size = count * factors;
  const head = new Float64Array(size * size);
  for (const [f, phi] of process.decay.entries()) {
    const covariance = knots.map((s) => knots.map((t) => phi ** Math.abs(s - t) * varianceAfter(phi, Math.min(s, t))));
    for (const [j, { value, vector }] of eigenpairs(covariance).entries()) {
      for (const i of range(count))
        head[(i * factors + f) * size + j * factors + f] = Math.sqrt(Math.max(0, value)) * vector[i];
    }
  }
  for (const i of range(size)) plan.weights.set([0, 0, 1], 3 * i);
  return { ...plan, head };
}
