import type { ReactElement, ReactNode } from 'react';
import type { RETURN_FIGURES } from '../../../app/jobs/portfolio/returns-sections.ts';
import { useChange } from '../../components/change-view.tsx';
import { NUMBER, PERCENT, speedsIn } from '../../components/codecs.ts';
import { Choice, Entry, Tabs } from '../../components/controls.tsx';
import { useTableSource } from '../../components/table-source.tsx';
import { useValuedBook } from '../../state/book.ts';
import { useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';
import { PortfolioFrame, Results } from './frame.tsx';

const VIEWS = { horizon: 'Over a horizon', change: 'What changed' };
const FIGURES = {
  totalReturnPct: 'Total return',
  contributionPct: 'Share of the return',
  profit: 'Profit',
  horizonPrice: 'Price at the horizon',
} satisfies Record<keyof typeof RETURN_FIGURES, string>;

function HorizonView({ tabs }: { tabs: ReactNode }): ReactElement {
  const book = useValuedBook();
  const [months, setMonths] = useOption("the book's horizon", '12');
  const [reinvest, setReinvest] = useOption("the book's reinvestment rate", '');
  const [shifts, setShifts] = useOption("the horizon's shifts", '-100 0 100');
  const [twists, setTwists] = useOption("the horizon's twists", '');
  const [figure, setFigure] = useOption('returns figure view', 'totalReturnPct');
  const moves = { shifts: shifts.trim() ? speedsIn(shifts) : undefined, twists: speedsIn(twists) };
  const job = useJob(
    'returns',
    'returns',
    book && { ...book, months: NUMBER.read(months) as number, reinvest: PERCENT.read(reinvest) as number, ...moves },
    true,
  );
  return (
    <PortfolioFrame job={job} tabs={tabs}>
      <div className="fields">
        <Entry label="Horizon (months)" value={months} onChange={setMonths} />
        <Entry label="Reinvest at (%)" value={reinvest} placeholder="The curve" onChange={setReinvest} />
        <Entry label="Parallel shifts (bp)" value={shifts} onChange={setShifts} />
        <Entry label="Twists (bp)" value={twists} onChange={setTwists} />
        <Choice label="Positions by" value={figure} choices={FIGURES} onChange={setFigure} />
      </div>
      <Results job={job} focus={figure} />
    </PortfolioFrame>
  );
}

function ChangeView({ tabs }: { tabs: ReactNode }): ReactElement {
  const book = useValuedBook();
  const later = useTableSource(
    'later holdings',
    'the later holdings',
    'With them, purchases, sales and paydowns are told apart.',
  );
  const subject = book && { name: book.name, positions: book.positions, deals: book.deals, toBook: later.file };
  const { job, controls } = useChange('book', subject);
  return (
    <PortfolioFrame job={job} tabs={tabs}>
      {controls}
      <Results job={job} />
      {later.control}
    </PortfolioFrame>
  );
}

export function ReturnsScreen(): ReactElement {
  const [view, setView] = useOption<keyof typeof VIEWS>('returns view', 'horizon');
  const View = { horizon: HorizonView, change: ChangeView }[view];
  return <View tabs={<Tabs label="View" value={view} choices={VIEWS} onChange={setView} />} />;
}
