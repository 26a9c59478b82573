const MOST_TICKS = 7;

/** Round values on a log axis, with their labels: powers of ten, and their doubles and halves if there is room. */
export function logTicks(low: number, high: number): [value: number, label: string][] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const within = (steps: number[]): number[] =>
    Array.from({ length: last - first + 1 }, (_, i) => steps.map((step) => Number(`${step}e${first + i}`)))
      .flat()
      .filter((tick) => tick >= low && tick <= high);
  const ticks =
    [
      [1, 1.5, 2, 3, 4, 5, 7],
      [1, 2, 5],
    ]
      .map(within)
      .find(({ length }) => length <= MOST_TICKS) ?? within([1]);
  const label = (tick: number): string =>
    low < 1e-5
      ? tick.toExponential()
      : tick >= 1e5
        ? tick.toLocaleString('en-US', { notation: 'compact' })
        : tick.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / MOST_TICKS) === 0).map((tick) => [tick, label(tick)]);
}
