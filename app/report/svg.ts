// Charts as vector drawings, for the PDF.

import { scaleLinear, scaleLog } from 'd3-scale';
import { range } from '../../engine/numerics/arrays.ts';
import { short } from './format.ts';
import type { Axis, Box, Chart, Series } from './model.ts';
import { colourAt, HEAT } from './palette.ts';
import { logTicks } from './ticks.ts';

const FONT = 7;
const PLOT_HEIGHT = 130;
const MARGIN = { left: 50, right: 10, top: 6, bottom: 28 };
const LEGEND_ENTRIES = 24;

interface Scale {
  at(value: number): number;
  ticks: [value: number, label: string][];
}

function text(x: number, y: number, words: string, anchor = 'middle', extra = ''): string {
  const escaped = words.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" font-size="${FONT}" text-anchor="${anchor}" fill="#333" ${extra}>${escaped}</text>`;
}

function line(points: number[][], colour: string, width: number, dashed = false): string {
  return `<polyline points="${points.map((point) => point.map((n) => n.toFixed(2))).join(' ')}" fill="none" stroke="${colour}" stroke-width="${width}" ${dashed ? 'stroke-dasharray="3 2"' : ''}/>`;
}

function box(x: number, y: number, width: number, height: number, colour: string): string {
  return `<rect x="${x}" y="${Math.min(y, y + height)}" width="${width}" height="${Math.abs(height)}" fill="${colour}"/>`;
}

function scaleOf({ label: name, log, categories }: Axis, values: number[], span: number[], tight: boolean): Scale {
  const usable = values.filter((value) => Number.isFinite(value) && (!log || value > 0));
  const [low, high] = usable.length
    ? [usable.reduce((a, b) => Math.min(a, b)), usable.reduce((a, b) => Math.max(a, b))]
    : [1, 1];
  if (categories)
    return { at: scaleLinear([-0.5, categories.length - 0.5], span), ticks: categories.map((each, i) => [i, each]) };
  if (log) return { at: scaleLog([low / 1.3, high * 1.3], span), ticks: logTicks(low / 1.3, high * 1.3) };
  const pad = high - low > 1e-9 * Math.abs(high) ? 0 : Math.max(1e-3 * Math.abs(high), 1e-3);
  const scale = scaleLinear([low - pad, high + pad], span);
  if (!tight) scale.nice(5);
  const label = scale.tickFormat(5, Math.max(-low, high) >= 1e6 ? '~s' : name === 'Year' ? 'f' : ',f');
  // Money runs to billions and not to gigas, and zero needs no unit.
  const worded = (tick: number): string =>
    label(tick)
      .replace('G', 'B')
      .replace(/^[0.]+[A-Z]$/, '0');
  return { at: scale, ticks: scale.ticks(5).map((tick) => [tick, worded(tick)]) };
}

function stacked(series: Series[]): Series[] {
  let tops: number[] = [];
  return series.map((one) => {
    tops = one.y.map((value, i) => (tops[i] ?? 0) + (value ?? 0));
    return { ...one, y: tops };
  });
}

function marks({ style, wide, y: axis }: Chart, series: Series[], x: Scale, y: Scale): string[] {
  const drawn = series.map((one, s) => {
    const colour = colourAt(one.colour ?? s);
    const kept = range(one.x.length).filter(
      (i) => Number.isFinite(one.y[i]) && (!axis.log || (one.y[i] as number) > 0),
    );
    const points = kept.map((i) => [x.at(one.x[i]), y.at(one.y[i] as number)]);
    if (!points.length) return '';
    const dots = (radius: number): string =>
      points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="${radius}" fill="${colour}"/>`).join('');
    if (style === 'dots' && !one.joined) return dots(wide ? 1.4 : 0.9);
    if (style === 'area')
      return `<polygon points="${[[points[0][0], y.at(0)], ...points, [points[points.length - 1][0], y.at(0)]].join(' ')}" fill="${colour}"/>`;
    if (style === 'bar') {
      const width = (0.8 * Math.abs(x.at(one.x[1] ?? one.x[0] + 1) - x.at(one.x[0]))) / series.length;
      return points
        .map(([cx, top]) =>
          box(cx + Math.min(width, 30) * (s - series.length / 2), top, Math.min(width, 30), y.at(0) - top, colour),
        )
        .join('');
    }
    const bars = one.errors
      ? kept.map((i) =>
          line(
            [-1, 1].map((sign) => [x.at(one.x[i]), y.at((one.y[i] as number) + sign * (one.errors?.[i] ?? 0))]),
            colour,
            0.6,
          ),
        )
      : [];
    return line(points, colour, 1, one.dashed) + bars.join('') + (style === 'marked' ? dots(1.5) : '');
  });
  return style === 'area' ? drawn.reverse() : drawn;
}

function heatCells(series: Series[], x: Scale, y: Scale): { cells: string[]; legend: [string, string][] } {
  const values = series.flatMap((row) => row.y as number[]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const stops = HEAT.map((_, i) => low + ((high - low || 1) * i) / (HEAT.length - 1));
  const colour = scaleLinear<string>(stops, HEAT);
  const places = series.map((row) => Number(row.name));
  const edge = (list: number[], i: number): number =>
    (list[Math.max(0, i - 1)] + list[Math.min(list.length - 1, i)]) / 2;
  const cells = series.flatMap((row, r) =>
    row.x.map((_, i) => {
      const [left, bottom] = [x.at(edge(row.x, i)), y.at(edge(places, r))];
      return box(
        left,
        bottom,
        x.at(edge(row.x, i + 1)) - left + 0.3,
        y.at(edge(places, r + 1)) - bottom - 0.3,
        colour(row.y[i] as number),
      );
    }),
  );
  return { cells, legend: stops.map((stop, i) => [short(stop), HEAT[i]]) };
}

function legendOf(entries: [string, string][], width: number, top: number): { parts: string[]; bottom: number } {
  let [left, bottom] = [MARGIN.left, top];
  const parts = entries.map(([name, colour]) => {
    const words = name.length > 60 ? `${name.slice(0, 59)}…` : name;
    const size = 16 + 0.52 * FONT * words.length;
    if (left + size > width && left > MARGIN.left) [left, bottom] = [MARGIN.left, bottom + FONT + 3];
    left += size;
    return (
      (colour ? box(left - size, bottom - 5.5, 6, 6, colour) : '') +
      text(left - size + (colour ? 8 : 0), bottom, words, 'start')
    );
  });
  return { parts, bottom: entries.length ? bottom + 4 : top - FONT };
}

export function chartSvg(chart: Chart, width: number): string {
  const series = chart.style === 'area' ? stacked(chart.series) : chart.series;
  const heat = chart.style === 'heatmap';
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, MARGIN.top + PLOT_HEIGHT];
  const reach = series.flatMap((one) =>
    one.y.flatMap((value, i) =>
      value === null ? [] : [value - (one.errors?.[i] ?? 0), value + (one.errors?.[i] ?? 0)],
    ),
  );
  const across = series.flatMap((one) =>
    chart.style === 'bar' && one.x.length > 1
      ? [...one.x, 1.5 * one.x[0] - 0.5 * one.x[1], one.x[one.x.length - 1] + (one.x[1] - one.x[0]) / 2]
      : one.x,
  );
  const x = scaleOf(chart.x, across, [left, right], !chart.wide);
  const y = scaleOf(
    chart.y,
    heat ? series.map((row) => Number(row.name)) : ['area', 'bar'].includes(chart.style) ? [0, ...reach] : reach,
    [bottom, top],
    heat,
  );
  const heatmap = heat ? heatCells(series, x, y) : undefined;
  const named = chart.series.flatMap((one, s): [string, string][] =>
    one.unlisted ? [] : [[one.name, colourAt(one.colour ?? s)]],
  );
  const legend = legendOf(
    heatmap ? [[`${chart.z}:`, ''], ...heatmap.legend] : named.slice(0, LEGEND_ENTRIES),
    width,
    bottom + MARGIN.bottom + FONT,
  );
  const parts = [
    ...y.ticks.map(
      ([value, label]) =>
        line(
          [
            [left, y.at(value)],
            [right, y.at(value)],
          ],
          '#e3e3e3',
          0.4,
        ) + text(left - 3, y.at(value) + 2.4, label, 'end'),
    ),
    ...x.ticks.map(
      ([value, label]) =>
        line(
          [
            [x.at(value), bottom],
            [x.at(value), bottom + 2.5],
          ],
          '#777',
          0.5,
        ) + text(x.at(value), bottom + 10, label),
    ),
    ...(heatmap?.cells ?? marks(chart, series, x, y)),
    line(
      [
        [left, top],
        [left, bottom],
        [right, bottom],
      ],
      '#777',
      0.5,
    ),
    text((left + right) / 2, bottom + 21, chart.x.label),
    text(0, 0, chart.y.label, 'middle', `transform="translate(8 ${(top + bottom) / 2}) rotate(-90)"`),
    ...legend.parts,
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${legend.bottom}" viewBox="0 0 ${width} ${legend.bottom}">${parts.join('')}</svg>`;
}

export function boxesSvg(boxes: Box[], width: number, height = 70): string {
  const drawn = boxes.map(({ label, detail, colour, ...place }) => {
    const [x, y, w, h] = [place.x * width, place.y * height, place.width * width, place.height * height];
    const fits = (words: string): boolean => 0.55 * FONT * words.length < w && h > FONT;
    const words = [`${label}  ${detail}`, label].find(fits) ?? '';
    return `<rect x="${x}" y="${y}" width="${w}" height="${h}" fill="${colourAt(colour)}" fill-opacity="0.35" stroke="#fff"/>${text(x + w / 2, y + h / 2 + 2.5, words)}`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${drawn.join('')}</svg>`;
}
