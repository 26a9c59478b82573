// A job on the screen: its state, its messages and its sections.

import { memo, type ReactElement, type ReactNode } from 'react';
import type { Run } from '../../app/jobs/simulation.ts';
import { duration, money } from '../../app/report/format.ts';
import { type Section, shownIn } from '../../app/report/model.ts';
import { exportReport } from '../state/exports.ts';
import { reporting } from '../state/session.ts';
import type { JobView } from '../state/use-job.ts';
import { BoxesView } from './boxes-view.tsx';
import { ChartView } from './chart-view.tsx';
import { Panel } from './controls.tsx';
import { TableView } from './table-view.tsx';

export function stateOf({ stale, current, running, result, fault }: JobView): string {
  if (stale) return running ? 'Out of date: updating' : 'Out of date';
  if (running) return result && !current ? 'Estimate: refining' : 'Working';
  if (fault?.kind === 'cancelled') return result && !current ? 'Cancelled: a partial result' : 'Cancelled';
  const { paths, seconds } = (result ?? {}) as Partial<Run>;
  if (current) return paths && seconds ? `Current: ${money(paths)} paths in ${duration(seconds)}` : 'Current';
  return result ? 'A partial result' : '';
}

const FORMATS = { pdf: 'PDF', xlsx: 'Excel', csv: 'CSV' };

export function ExportButtons({ job }: { job: JobView }): ReactElement[] {
  return (['pdf', 'xlsx', 'csv'] as const).map((format) => (
    <button
      key={format}
      type="button"
      data-export={format}
      aria-label={`Export ${FORMATS[format]}`}
      disabled={!job.current}
      onClick={() => reporting(exportReport(job, format))}
    >
      {FORMATS[format]}
    </button>
  ));
}

/** Progress and Cancel while it runs, a way to run it when it does not, and its report. */
export function JobBar({
  job,
  runLabel,
  children,
}: {
  job: JobView;
  runLabel?: string;
  children?: ReactNode;
}): ReactElement {
  const { running, fault } = job;
  const idle = !running && (runLabel || (fault && fault.kind !== 'input'));
  return (
    <div className="job-bar">
      {children}
      {idle && (
        <button type="button" className="primary" disabled={!job.run} onClick={job.run}>
          {runLabel ?? 'Run again'}
        </button>
      )}
      {running && (
        <button type="button" onClick={job.cancel}>
          Cancel
        </button>
      )}
      {running && <progress aria-label="Progress" value={running.share} />}
      <output className={job.stale ? 'state out-of-date' : 'state'} aria-label="State">
        {[stateOf(job), running?.label].filter(Boolean).join(' · ')}
      </output>
      <span className="muted" aria-hidden="true">
        Export
      </span>
      <ExportButtons job={job} />
    </div>
  );
}

const WARNINGS_SHOWN = 20;

export function JobMessages({ job: { fault, result, stale } }: { job: JobView }): ReactElement {
  // They stay while the figures are revalued, so that the page does not jump under the keyboard.
  const warnings = stale && fault ? [] : [...new Set(result?.warnings)];
  const shown =
    warnings.length > WARNINGS_SHOWN
      ? [
          ...warnings.slice(0, WARNINGS_SHOWN),
          `…and ${warnings.length - WARNINGS_SHOWN} more, which the exported report lists.`,
        ]
      : warnings;
  return (
    <>
      {fault && fault.kind !== 'cancelled' && !fault.question && (
        <p className="message error" role="alert">
          {fault.message}
        </p>
      )}
      {shown.length > 0 && (
        <details className="message warning notes">
          <summary>
            <b>
              {warnings.length} note{warnings.length > 1 && 's'}
            </b>{' '}
            <span>{shown[0]}</span>
          </summary>
          {shown.slice(1).map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </details>
      )}
    </>
  );
}

function SectionView({ section, stale }: { section: Section; stale: boolean }): ReactElement {
  if (section.kind === 'table') return <TableView table={section} stale={stale} />;
  if (section.kind === 'chart') return <ChartView chart={section} stale={stale} />;
  if (section.kind === 'text')
    return (
      <Panel title={section.title}>
        {section.boxes && <BoxesView boxes={section.boxes} />}
        <p className={section.boxes && 'note'}>{section.text}</p>
      </Panel>
    );
  return (
    <Panel title={section.title}>
      <dl>
        {section.facts.map(([label, text]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}

export const Sections = memo(function Sections({
  sections,
  stale,
}: {
  sections: Section[];
  stale: boolean;
}): ReactElement {
  return (
    <div className={stale ? 'sections stale' : 'sections'} aria-busy={stale}>
      {[...shownIn('screen', sections).entries()].map(([place, section]) => (
        <div
          key={`${section.kind} ${place}`}
          className={
            section.kind === 'text' ||
            (section.kind === 'table' && section.columns.length > (section.rows.length > 12 ? 4 : 6))
              ? 'full'
              : undefined
          }
        >
          <SectionView section={section} stale={stale} />
        </div>
      ))}
    </div>
  );
});
