import type { ReactElement, ReactNode } from 'react';
import { type JobView, useSections } from '../state/use-job.ts';
import { Problems } from './problems.tsx';
import { JobBar, JobMessages, Sections } from './results.tsx';

interface Props {
  job: JobView;
  /** For a job that waits to be told. */
  runLabel?: string;
  tabs?: ReactNode;
  focus?: string;
  /** It does not use the open deal, so that deal's faults are no matter. */
  apart?: boolean;
  /** The controls above the results. */
  children?: ReactNode;
}

export function JobResults({ job, focus, apart, children }: Omit<Props, 'runLabel' | 'tabs'>): ReactElement {
  return (
    <div className="stack">
      {children}
      {!apart && <Problems always />}
      <JobMessages job={job} />
      <Sections sections={useSections(job, focus)} stale={job.stale} />
    </div>
  );
}

export function JobScreen({ job, runLabel, tabs, focus, apart, children }: Props): ReactElement {
  return (
    <>
      <JobBar job={job} runLabel={runLabel}>
        {tabs}
      </JobBar>
      <JobResults job={job} focus={focus} apart={apart}>
        {children}
      </JobResults>
    </>
  );
}
