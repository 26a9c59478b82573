import { type ReactElement, useMemo } from 'react';
import { bookCharts, groupTables, riskTables, skippedTables } from '../../../app/jobs/book/book-sections.ts';
import { GROUPINGS, subtotalsBy } from '../../../app/jobs/book/breakdown.ts';
import { TEXT } from '../../components/codecs.ts';
import { Tabs } from '../../components/controls.tsx';
import { Field } from '../../components/field.tsx';
import { BookBasis } from '../../components/positions/book-controls.tsx';
import { PositionsGrid } from '../../components/positions/positions-grid.tsx';
import { Sections } from '../../components/results.tsx';
import { useBookJob } from '../../state/book.ts';
import { useOption } from '../../state/session.ts';
import type { JobView } from '../../state/use-job.ts';
import { PortfolioFrame } from './frame.tsx';

const VIEWS = { grid: 'Grid', overview: 'Overview' };
const NAME = { ...TEXT, read: (text: string) => text };

function Overview({ job: { result, stale } }: { job: JobView<'book'> }): ReactElement {
  const sections = useMemo(() => {
    if (!result) return [];
    const groups = Object.keys(GROUPINGS).flatMap((groupBy) =>
      groupTables({ groupBy, groups: subtotalsBy(result.positions, groupBy) }),
    );
    const risk = riskTables({ ...result, asOf: result.asOf ?? 'each' }, []);
    return [
      ...bookCharts(result).reverse(),
      ...risk,
      ...groups.filter(({ rows }) => rows.length > 1),
      ...skippedTables(result),
    ];
  }, [result]);
  return (
    <>
      <Sections sections={sections} stale={stale} />
      <div className="fields">
        <Field label="Book name" wide path={['name']} codec={NAME} />
      </div>
    </>
  );
}

export function PositionsScreen(): ReactElement {
  const job = useBookJob('book');
  const [view, setView] = useOption<keyof typeof VIEWS>('positions view', 'grid');
  return (
    <PortfolioFrame
      filled={view === 'grid'}
      tabs={<Tabs label="View" value={view} choices={VIEWS} onChange={setView} />}
    >
      {view === 'grid' ? (
        <PositionsGrid kind="book" job={job}>
          <BookBasis kind="book" />
        </PositionsGrid>
      ) : (
        <Overview job={job} />
      )}
    </PortfolioFrame>
  );
}
