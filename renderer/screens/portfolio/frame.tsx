// What every screen of the portfolio has: the book's headline figures, and its report.

import type { ReactElement, ReactNode } from 'react';
import { EXAMPLE_PORTFOLIO } from '../../../app/examples/portfolio.ts';
import type { BookResult } from '../../../app/jobs/book/book-result.ts';
import { ON_LONGS, shownTotals } from '../../../app/jobs/book/breakdown.ts';
import { deskConvexity, money, withHalfWidth } from '../../../app/report/format.ts';
import { Empty } from '../../components/empty.tsx';
import { type Headline, Headlines } from '../../components/headlines.tsx';
import { usePastedRows } from '../../components/positions/book-controls.tsx';
import { JobBar, JobMessages, Sections } from '../../components/results.tsx';
import { addRows, useBookJob } from '../../state/book.ts';
import { useDocuments } from '../../state/documents.ts';
import { useSlots } from '../../state/engine.ts';
import { openChosen, show } from '../../state/files.ts';
import { goTo } from '../../state/navigation.ts';
import { exportPortfolio } from '../../state/report.ts';
import { reporting } from '../../state/session.ts';
import { type JobView, useSections } from '../../state/use-job.ts';

function dollars(amount: number | null): string | false {
  if (amount === null) return false;
  const [size, sign] = [Math.abs(amount), amount <= -0.5 ? '−' : ''];
  const [unit, suffix] = size >= 1e10 ? [1e9, 'bn'] : size >= 1e6 ? [1e6, 'mm'] : size >= 1e4 ? [1e3, 'k'] : [1, ''];
  return `${sign}$${money(size / unit, unit > 1 ? 1 : 0)}${suffix}`;
}

function headlinesOf(result: BookResult): Headline[] {
  const [{ skipped, positions, coveredPct }, totals] = [result, shownTotals(result)];
  const { halfWidths: errors } = totals;
  const all = positions.length + skipped.length;
  const exactly = (figure: number | null, halfWidth: number | null, decimals: number): string | false =>
    figure !== null && `${money(figure, decimals)} ± ${money(halfWidth ?? 0, decimals)} at 99%`;
  return [
    ['Value', dollars(totals.value), exactly(totals.value, errors.value, 0)],
    ['Long bonds', dollars(totals.longValue ?? null), ON_LONGS],
    ['Yield (%)', withHalfWidth(totals.yieldPct, 0, 2)],
    ['OAS (bp)', withHalfWidth(totals.oasBp, errors.oasBp, 0), exactly(totals.oasBp, errors.oasBp, 2)],
    [
      'Duration',
      withHalfWidth(totals.effectiveDuration, errors.effectiveDuration, 2),
      exactly(totals.effectiveDuration, errors.effectiveDuration, 3),
    ],
    ['Convexity', withHalfWidth(deskConvexity(totals.effectiveConvexity), deskConvexity(errors.effectiveConvexity), 1)],
    ['DV01', dollars(totals.dv01), exactly(totals.dv01, errors.dv01, 0)],
    [
      'Valued',
      totals.complete ? money(all) : `${money(totals.positions)} of ${money(all)}`,
      coveredPct !== null && `${money(coveredPct, 1)}% of the market value`,
    ],
  ];
}

function NoBook(): ReactElement {
  const begin = (act: () => void) => () => {
    act();
    goTo('positions');
  };
  return (
    <Empty
      title="Drop a holdings file here, or paste a table"
      text="A custodian's export, a fund's Form N-PORT, or iShares' or the New York Fed's CSV. Its pools, TBAs, Treasuries, swaps and futures are valued, and can then be shocked, hedged and reported."
      actions={{
        'Open holdings…': () => reporting(openChosen('book')),
        'Try an example': () => show('book', EXAMPLE_PORTFOLIO),
        'Type a row': begin(() => addRows('book', [{}], 'adding a row')),
      }}
    />
  );
}

interface Props {
  /** The screen's own, if it is not the book's. */
  job?: JobView;
  tabs?: ReactNode;
  /** Its contents fill the window, and scroll by themselves. */
  filled?: boolean;
  children: ReactNode;
}

export function PortfolioFrame({ job, tabs, filled, children }: Props): ReactElement {
  const [book, isEmpty] = [useBookJob('book'), useDocuments((state) => !state.book.data.positions.length)];
  const isReporting = useSlots((slots) => !!slots.portfolio?.running);
  usePastedRows('book');
  if (isEmpty) return <NoBook />;
  // Until the book is valued, its progress and its faults are the screen's.
  const shown = job && (book.current || job.running) ? job : book;
  return (
    <div className={filled ? 'filled' : undefined}>
      <div className="portfolio-head">
        <Headlines label="The book" figures={book.result ? headlinesOf(book.result) : []} stale={book.stale} />
        <button
          type="button"
          className="primary"
          disabled={!book.current || isReporting}
          onClick={() => reporting(exportPortfolio('pdf'))}
        >
          {isReporting ? 'Making the report…' : 'Portfolio report'}
        </button>
      </div>
      <JobBar job={shown}>{tabs}</JobBar>
      <div className="stack">
        <JobMessages job={shown} />
        {children}
      </div>
    </div>
  );
}

export function Results({ job, focus }: { job: JobView; focus?: string }): ReactElement {
  return <Sections sections={useSections(job, focus)} stale={job.stale} />;
}
