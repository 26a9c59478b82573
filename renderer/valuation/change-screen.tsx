import type { ReactElement } from 'react';
import { type MarketFile, marketIn } from '../../app/deal/market-file.ts';
import { useBookSource } from '../book/book-deals.ts';
import { Choice, FocusChoice, Tabs, useFocus } from '../components/controls.tsx';
import { JobScreen } from '../components/job-screen.tsx';
import { useDocuments } from '../state/documents.ts';
import { pickMarket, useToday, useValidDeal } from '../state/market.ts';
import { reporting, useOption } from '../state/session.ts';
import { useJob } from '../state/use-job.ts';

const SUBJECTS = { deal: 'This deal', book: 'The book' };
const SOURCES = { deal: "The deal's own market", today: "Today's market" };

function useMarketChoice(label: string, usual: string): [MarketFile | undefined, ReactElement] {
  const [source, setSource] = useOption(`change ${label}`, usual);
  const [chosen, setChosen] = useOption<MarketFile | undefined>(`change ${label} file`, undefined);
  const own = useDocuments(({ deal }) => deal.data);
  const now = useToday();
  async function choose(next: string): Promise<void> {
    const picked = next === 'pick' ? await pickMarket() : undefined;
    if (picked) setChosen(picked);
    if (picked || next !== 'pick') setSource(picked ? 'file' : next);
  }
  const markets: Record<string, MarketFile | undefined> = {
    deal: { ...marketIn(own), date: own.settlement },
    today: now && { ...marketIn(now), date: now.curve?.date },
    file: chosen,
  };
  const choices = { ...SOURCES, ...(chosen && { file: chosen.name as string }), pick: 'A market file…' };
  return [
    markets[source],
    <Choice
      key={label}
      label={label}
      wide
      value={source}
      choices={choices}
      onChange={(next) => reporting(choose(next))}
    />,
  ];
}

export function ChangeScreen(): ReactElement {
  const [which, setWhich] = useOption<keyof typeof SUBJECTS>('change subject', 'deal');
  const [[from, fromChoice], [to, toChoice]] = [useMarketChoice('From', 'deal'), useMarketChoice('To', 'today')];
  const [deal, book] = [useValidDeal(), useBookSource()];
  const subject = which === 'deal' ? deal && { deal } : book;
  const job = useJob('change', 'change', subject && from && to && { ...subject, from, to }, true);
  const names = which === 'deal' ? (job.result?.instruments.map(({ name }) => name as string) ?? []) : [];
  return (
    <JobScreen
      job={job}
      focus={useFocus(names)}
      apart={which === 'book'}
      tabs={<Tabs label="Subject" value={which} choices={SUBJECTS} onChange={setWhich} />}
    >
      <div className="fields">
        {fromChoice}
        {toChoice}
        <FocusChoice names={names} />
      </div>
      {which === 'book' && !book && <p className="message">The book is empty. Add positions on the Book screen.</p>}
    </JobScreen>
  );
}
