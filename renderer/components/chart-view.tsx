import type * as Plotly from 'plotly.js';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { Chart } from '../../app/report/model.ts';
import { exportFile } from '../state/exports.ts';
import { reporting, useSession } from '../state/session.ts';
import { Panel } from './controls.tsx';
import { heightOf, plotOf } from './plot.ts';

/** It is loaded after the first figures are on the screen. */
async function plotly(): Promise<typeof Plotly> {
  return (await import('plotly.js/dist/plotly-cartesian.min.js')).default;
}

/** Charts are drawn one at a time, each after a frame, so that typing and tables come first. */
const waiting = new Map<HTMLElement, ReturnType<typeof plotOf>>();
let drawing = false;

async function drawWaiting(): Promise<void> {
  drawing = true;
  try {
    for (const element of waiting.keys()) {
      await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
      const library = await plotly();
      const plot = waiting.get(element);
      waiting.delete(element);
      if (plot) await library.react(element, plot.data, plot.layout, { displayModeBar: false, showTips: false });
    }
  } finally {
    drawing = false;
  }
}

async function exportImage(chart: Chart): Promise<void> {
  const { data, layout } = plotOf(chart, 760, false);
  const height = (layout.height as number) + 200;
  const titled = {
    ...layout,
    height,
    title: { text: chart.title.replaceAll('<', '&lt;') },
    margin: { ...layout.margin, t: 40 },
  };
  const url = await (await plotly()).toImage({ data, layout: titled }, { format: 'png', width: 760, height, scale: 2 });
  await exportFile(
    chart.title,
    'png',
    Uint8Array.from(atob(url.split(',')[1]), (letter) => letter.charCodeAt(0)),
  );
}

export function ChartView({ chart, stale }: { chart: Chart; stale?: boolean }): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const dark = useSession((session) => session.dark);
  const contents = JSON.stringify(chart);
  useEffect(() => {
    const element = frame.current as HTMLDivElement;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => {
      observer.disconnect();
      waiting.delete(element);
      if (element.firstChild) void plotly().then(({ purge }) => purge(element));
    };
  }, []);
  useEffect(() => {
    if (!width || !frame.current) return;
    waiting.set(frame.current, plotOf(JSON.parse(contents), width, dark));
    if (!drawing) reporting(drawWaiting());
  }, [contents, width, dark]);
  const tool = (
    <button
      type="button"
      className="quiet"
      disabled={stale}
      aria-label={`PNG of ${chart.title}`}
      onClick={() => reporting(exportImage(chart))}
    >
      PNG
    </button>
  );
  return (
    <Panel title={chart.title} tools={tool}>
      <div
        ref={frame}
        className="plot"
        style={{ minHeight: heightOf(chart) }}
        role="img"
        aria-label={`${chart.title}: ${chart.y.label} against ${chart.x.label}`}
      />
    </Panel>
  );
}
