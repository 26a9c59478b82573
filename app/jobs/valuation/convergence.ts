import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import type { Subject } from '../../../engine/sampling/integrand.ts';
import type { Simulation } from '../../../engine/sampling/simulate.ts';
import { type Chart, chart } from '../../report/model.ts';

/** An instrument's price and half-width at each doubling of the paths. */
export interface Convergence {
  paths: number[];
  prices: number[];
  halfWidths: number[];
}

/** An instrument's clean price and its 99% half-width, and how the run came to them. */
export function priceOf(
  subject: Subject,
  { history }: Simulation,
  instrument: number,
): { price: number; halfWidth: number; convergence: Convergence } {
  const terms = subject.instruments[instrument];
  const prices = history.map(({ estimates }) => cleanPrice(terms, estimates[instrument].mean));
  const halfWidths = history.map(({ estimates }) => (100 * estimates[instrument].halfWidth) / terms.face);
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
