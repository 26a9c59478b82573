// A price or an OAS only changes how the expected cash is discounted, by e^(−spread × t). That is a polynomial in t to
// rounding error, so a few amounts at Chebyshev's nodes are worth the same as all the months at any spread.

import { withKernel } from '../../lanes/kernel.ts';
import { multiplier } from '../../lanes/linear.ts';
import { LANES } from '../../lanes/trace.ts';
import { type Numbers, tabulate } from '../../numerics/arrays.ts';

export const NODES = 24;

export function nodeTimes(times: Numbers, count = NODES): Float64Array {
  const last = times[times.length - 1];
  return tabulate(count, (j) => (last / 2) * (1 - Math.cos((Math.PI * (j + 0.5)) / count)));
}

/** By node and then payment, the share of the payment that the node takes: Lagrange's polynomials, in barycentric form. */
export function nodeShares(times: Numbers, nodes: Float64Array): Float64Array {
  const count = nodes.length;
  const weights = tabulate(count, (j) => (-1) ** j * Math.sin((Math.PI * (j + 0.5)) / count));
  const shares = new Float64Array(times.length * count);
  for (let k = 0; k < times.length; k++) {
    let total = 0;
    for (let j = 0; j < count; j++) {
      shares[j * times.length + k] = weights[j] / (times[k] - nodes[j] || 1e-200);
      total += shares[j * times.length + k];
    }
    for (let j = 0; j < count; j++) shares[j * times.length + k] /= total;
  }
  return shares;
}

/** From cash by market, payment and holding to amounts by market, holding and node. */
export function atNodes(cash: Float64Array, shares: Float64Array, holdings: number): Float64Array {
  const payments = shares.length / NODES;
  const amounts = new Float64Array((cash.length / payments) * NODES);
  const columns = cash.length / payments;
  withKernel('double', (kernel) => {
    const [multiply, input, out] = [multiplier(kernel, shares, NODES), kernel.rows(payments), kernel.rows(NODES)];
    const [rows, results] = [kernel.view(input, payments), kernel.view(out, NODES)];
    for (let first = 0; first < columns; first += LANES) {
      const lanes = Math.min(LANES, columns - first);
      for (let lane = 0; lane < lanes; lane++) {
        const h = (first + lane) % holdings;
        const start = (first + lane - h) * payments + h;
        for (let k = 0; k < payments; k++) rows[k * LANES + lane] = cash[start + k * holdings];
      }
      multiply(input, out);
      for (let lane = 0; lane < lanes; lane++)
        for (let j = 0; j < NODES; j++) amounts[(first + lane) * NODES + j] = results[j * LANES + lane];
    }
  });
  return amounts;
}
