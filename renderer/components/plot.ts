// A report's chart in Plotly's terms.

import type { Data, Layout, LayoutAxis } from 'plotly.js';
import type { Axis, Chart, Series } from '../../app/report/model.ts';
import { colourAt, HEAT } from '../../app/report/palette.ts';
import { logTicks } from '../../app/report/ticks.ts';

const PLOT_HEIGHT = 250;
export const heightOf = ({ short }: Chart): number => (short ? 164 : PLOT_HEIGHT);
const LEGEND_LINE = 19;
const FEW_DOTS = 60;
const LEGEND_ENTRIES = 24;

/** Plotly reads some tags and entities in its labels. */
function literal(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function traceOf(
  style: Chart['style'],
  { name, x, y, colour, errors, dashed, unlisted, joined, labels }: Series,
  place: number,
): Data {
  const color = colourAt(colour ?? place);
  const common = { name: literal(name), x, y, showlegend: !unlisted };
  if (style === 'bar') return { ...common, type: 'bar', marker: { color } };
  if (style === 'area')
    return { ...common, type: 'scatter', mode: 'none', stackgroup: 'all', fillcolor: color } as Data;
  return {
    ...common,
    type: 'scatter',
    ...(labels && { hovertext: labels.map(literal) }),
    mode: style === 'dots' && !joined ? 'markers' : style === 'marked' ? 'lines+markers' : 'lines',
    marker: { color, size: style === 'dots' && x.length > FEW_DOTS ? 3.5 : 5 },
    line: { color, width: 1.6, dash: dashed ? 'dot' : 'solid' },
    ...(errors && { error_y: { type: 'data', array: errors, color, thickness: 1, width: 3 } }),
  };
}

function tracesOf({ style, series, z = '' }: Chart): Data[] {
  if (style !== 'heatmap') return series.map((one, place) => traceOf(style, one, place));
  const colorscale = HEAT.map((colour, i): [number, string] => [i / (HEAT.length - 1), colour]);
  const colorbar = { title: { text: literal(z), side: 'right' as const }, thickness: 10, outlinewidth: 0 };
  return [
    {
      type: 'heatmap',
      name: '',
      x: series[0]?.x,
      y: series.map(({ name }) => Number(name)),
      z: series.map(({ y }) => y),
      colorscale,
      colorbar,
    },
  ];
}

export function plotOf(chart: Chart, width: number, dark: boolean): { data: Data[]; layout: Partial<Layout> } {
  const [ink, rule, paper] = dark ? ['#c3cbd4', '#2f3842', '#1c2229'] : ['#3c4854', '#e6e9ed', '#ffffff'];
  const axis = ({ label, log, categories }: Axis, values: (number | null)[]): Partial<LayoutAxis> => {
    const positive = log ? values.filter((value): value is number => !!value && value > 0) : [];
    const ticks =
      categories?.map((name, i): [number, string] => [i, name]) ??
      (positive.length ? logTicks(Math.min(...positive) / 1.2, Math.max(...positive) * 1.2) : undefined);
    return {
      title: { text: literal(label), standoff: 6, font: { size: 11 } },
      type: log ? 'log' : 'linear',
      exponentformat: 'B',
      separatethousands: label !== 'Year',
      ...(label === 'Year' && { tickformat: '~f' }),
      gridcolor: rule,
      zerolinecolor: rule,
      automargin: true,
      ...(ticks && { tickvals: ticks.map(([value]) => value), ticktext: ticks.map(([, text]) => literal(text)) }),
      ...(categories && { showgrid: false, zeroline: false }),
    };
  };
  const names =
    chart.style === 'heatmap' ? [] : chart.series.filter(({ unlisted }) => !unlisted).map(({ name }) => name);
  const listed = names.length > 1 && names.length <= LEGEND_ENTRIES;
  const across = Math.max(1, Math.floor((width - 20) / (48 + 6.2 * Math.max(...names.map((name) => name.length)))));
  const legendHeight = listed ? LEGEND_LINE * Math.ceil(names.length / across) + 10 : 0;
  return {
    data: tracesOf(chart),
    layout: {
      width,
      height:
        (chart.style === 'dots' && !chart.wide && chart.series.some(({ x }) => x.length > FEW_DOTS)
          ? Math.min(width, 2 * PLOT_HEIGHT)
          : heightOf(chart)) + legendHeight,
      margin: { l: 56, r: 14, t: 8, b: 40 + legendHeight },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      font: { family: 'system-ui, sans-serif', size: 11, color: ink },
      xaxis: axis(
        chart.x,
        chart.series.flatMap(({ x }) => x),
      ),
      yaxis: axis(
        chart.y,
        chart.series.flatMap(({ y }) => y),
      ),
      showlegend: listed,
      legend: {
        orientation: 'h',
        traceorder: 'normal',
        xref: 'container',
        yref: 'container',
        x: 0.01,
        y: 0,
        yanchor: 'bottom',
      } as Layout['legend'],
      hovermode: 'closest',
      hoverlabel: { namelength: -1 },
    },
  };
}
