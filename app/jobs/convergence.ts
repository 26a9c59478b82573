import { cleanPrice } from '../../engine/analytics/market.ts';
import type { Subject } from '../../engine/simulation/integrand.ts';
import type { Simulation } from '../../engine/simulation/simulate.ts';
import { type Chart, chart } from '../report/model.ts';

/** An instrument's price and half-width at each doubling of the paths. */
export interface Convergence {
  paths: number[];
  prices: number[];
  halfWidths: number[];
}

export function convergenceOf(subject: Subject, { history }: Simulation, instrument: number): Convergence {
  const terms = subject.instruments[instrument];
  return {
    paths: history.map(({ paths }) => paths),
    prices: history.map(({ estimates }) => cleanPrice(terms, estimates[instrument].mean)),
    halfWidths: history.map(({ estimates }) => (100 * estimates[instrument].halfWidth) / terms.face),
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
