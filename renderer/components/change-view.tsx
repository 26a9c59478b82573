import type { ReactElement } from 'react';
import { type MarketFile, marketIn } from '../../app/deal/market-file.ts';
import { useBookSource } from '../state/book-deals.ts';
import { useDocuments } from '../state/documents.ts';
import { pickMarket, useMarketKind, useToday, useValidDeal } from '../state/market.ts';
import { reporting, useOption } from '../state/session.ts';
import { useJob } from '../state/use-job.ts';
import { Choice, Entry, FocusChoice, Tabs, useFocus } from './controls.tsx';
import { JobScreen } from './job-screen.tsx';

const SUBJECTS = { deal: 'This deal', book: 'The book' };
const MARKS = { from: 'The earlier date', to: 'The later date' };
const MOST_TYPED = 60;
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
  const inToday = useMarketKind() === 'market';
  const [deal, book] = [useValidDeal(), useBookSource()];
  const subject = which === 'deal' ? deal && { deal } : book;
  const [marks, setMarks] = useOption<keyof typeof MARKS>(
    `change marks ${which}`,
    which === 'book' || inToday ? 'to' : 'from',
  );
  const other = marks === 'to' ? 'from' : 'to';
  const [typed, setTyped] = useOption<Record<string, string>>(`${which} change ${other} prices`, {});
  const prices = Object.fromEntries(Object.entries(typed).filter(([, text]) => text.trim()));
  const job = useJob(
    'change',
    'change',
    subject && from && to && { ...subject, from, to, marks, [`${other}Prices`]: prices },
    true,
  );
  const keys = [
    ...new Set([...(job.result?.instruments.map(({ key }) => key as string) ?? []), ...Object.keys(prices)]),
  ];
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
        <Choice
          label={`The ${which}'s prices are of`}
          wide
          value={marks}
          choices={MARKS}
          onChange={(next) => setMarks(next as typeof marks)}
        />
        <FocusChoice names={names} />
      </div>
      {keys.length > 0 && (
        <details>
          <summary>Prices on {MARKS[other].toLowerCase()}</summary>
          <div className="fields">
            {keys.slice(0, MOST_TYPED).map((key) => (
              <Entry
                key={key}
                label={key}
                wide={which === 'book'}
                value={typed[key] ?? ''}
                placeholder="Same OAS"
                onChange={(text) => setTyped({ ...typed, [key]: text })}
              />
            ))}
          </div>
          {keys.length > MOST_TYPED && (
            <p className="note">For the others, choose a market file that has their prices.</p>
          )}
        </details>
      )}
      {which === 'book' && !book && <p className="message">The book is empty. Add positions on the Book screen.</p>}
    </JobScreen>
  );
}
