// A price or an OAS only changes how the expected cash is discounted, by e^(−spread × t). That is a polynomial in t to
// rounding error, so a few amounts at Chebyshev's nodes are worth the same as all the months at any spread.
import { type Numbers, tabulate } from '../../numerics/arrays.ts';

export const NODES = 24;

export function nodeTimes(times: Numbers): Float64Array {
  const last = times[times.length - 1];
  return tabulate(NODES, (j) => (last / 2) * (1 - Math.cos((Math.PI * (j + 0.5)) / NODES)));
}

/** By payment and then node, the share of the payment that the node takes: Lagrange's polynomials, in barycentric form. */
export function nodeShares(times: Numbers, nodes: Float64Array): Float64Array {
  const weights = tabulate(NODES, (j) => (-1) ** j * Math.sin((Math.PI * (j + 0.5)) / NODES));
  const shares = new Float64Array(times.length * NODES);
  for (let k = 0; k < times.length; k++) {
    let total = 0;
    for (let j = 0; j < NODES; j++) {
      shares[k * NODES + j] = weights[j] / (times[k] - nodes[j] || 1e-200);
      total += shares[k * NODES + j];
    }
    for (let j = 0; j < NODES; j++) shares[k * NODES + j] /= total;
  }
  return shares;
}

/** From cash by market, payment and holding to amounts by market, holding and node. */
export function atNodes(cash: Float64Array, shares: Float64Array, holdings: number): Float64Array {
  const payments = shares.length / NODES;
  const amounts = new Float64Array((cash.length / payments) * NODES);
  for (let at = 0, first = 0; at < cash.length; first += holdings * NODES) {
    for (let k = 0; k < payments; k++) {
      for (let h = 0; h < holdings; h++) {
        const amount = cash[at++];
        if (amount) for (let j = 0; j < NODES; j++) amounts[first + h * NODES + j] += amount * shares[k * NODES + j];
      }
    }
  }
  return amounts;
}
