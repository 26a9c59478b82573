import type { Sampled } from '../../../engine/mortgage/analytics/prices.ts';
import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import { type Chart, chart } from '../../report/model.ts';

/** An instrument's price and half-width at each doubling of the paths. */
export interface Convergence {
  paths: number[];
  prices: number[];
  halfWidths: number[];
}

/** An instrument's clean price and its 99% half-width, and how the run came to them. */
export function priceOf(
  terms: Sampled['terms'],
  history: Sampled['history'],
): { price: number; halfWidth: number; convergence: Convergence } {
  const prices = history.map(({ estimate }) => cleanPrice(terms, estimate.mean));
  const halfWidths = history.map(({ estimate }) => (100 * estimate.halfWidth) / terms.face);
  return {
    price: prices[history.length - 1],
    halfWidth: halfWidths[history.length - 1],
    convergence: { paths: history.map(({ paths }) => paths), prices, halfWidths },
  };
}

/** For one instrument its price with error bars, and for several their half-widths. */
export function convergenceChart(instruments: { name: string; convergence: Convergence }[]): Chart {
  const across = { label: 'Paths', log: true };
  if (instruments.length === 1) {
    const [{ name, convergence }] = instruments;
    return chart('Convergence', 'marked', across, 'Price ± 99% (points)', [
      { name, x: convergence.paths, y: convergence.prices, errors: convergence.halfWidths },
    ]);
  }
  const series = instruments.map(({ name, convergence }) => ({
    name,
    x: convergence.paths,
    y: convergence.halfWidths.map((width) => (width > 1e-10 ? width : null)),
  }));
  return chart('Convergence', 'marked', across, { label: '99% half-width (points)', log: true }, series);
}
