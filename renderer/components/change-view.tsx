import type { ReactElement } from 'react';
import { dateOfMarket, type MarketFile, marketIn } from '../../app/deal/market-file.ts';
import type { ChangeRequest } from '../../app/jobs/returns/change.ts';
import { useDocuments } from '../state/documents.ts';
import { pickMarket, useMarketKind, useToday } from '../state/market.ts';
import { reporting, useOption } from '../state/session.ts';
import type { JobView } from '../state/use-job.ts';
import { useJob } from '../state/use-job.ts';
import { Choice, Entry, FocusChoice, useFocus } from './controls.tsx';

const MARKS = { from: 'The earlier date', to: 'The later date' };
const MOST_TYPED = 60;

type Which = 'deal' | 'book';

function useMarketChoice(which: Which, label: string, usual: string): [MarketFile | undefined, ReactElement] {
  const [source, setSource] = useOption(`${which} change ${label}`, usual);
  const [chosen, setChosen] = useOption<MarketFile | undefined>(`change ${label} file`, undefined);
  const [deal, book] = [useDocuments((state) => state.deal.data), useDocuments((state) => state.book.data)];
  const own =
    which === 'deal'
      ? { ...marketIn(deal), date: deal.settlement }
      : book.market && { ...book.market, date: book.asOf ?? dateOfMarket(book.market) };
  const now = useToday();
  async function choose(next: string): Promise<void> {
    const picked = next === 'pick' ? await pickMarket() : undefined;
    if (picked) setChosen(picked);
    if (picked || next !== 'pick') setSource(picked ? 'file' : next);
  }
  const markets: Record<string, MarketFile | undefined> = {
    own,
    today: now && { ...marketIn(now), date: now.curve?.date },
    file: chosen,
  };
  const choices = {
    ...(own && { own: `The ${which}'s own market` }),
    today: "Today's market",
    ...(chosen && { file: chosen.name as string }),
    pick: 'A market file…',
  };
  return [
    markets[source],
    <Choice
      key={label}
      label={label}
      wide
      value={markets[source] ? source : ''}
      choices={choices}
      onChange={(next) => reporting(choose(next))}
    />,
  ];
}

/** The job that splits a deal's or a book's change in value by cause, with its controls. */
export function useChange(
  which: Which,
  subject: Partial<ChangeRequest> | undefined,
): { job: JobView<'change'>; controls: ReactElement; focus: string } {
  const [[from, fromChoice], [to, toChoice]] = [
    useMarketChoice(which, 'From', 'own'),
    useMarketChoice(which, 'To', 'today'),
  ];
  const [dealInToday, bookInToday] = [useMarketKind() === 'market', useDocuments(({ book }) => !book.data.market)];
  const [marks, setMarks] = useOption<keyof typeof MARKS>(
    `change marks ${which}`,
    (which === 'book' ? bookInToday : dealInToday) ? 'to' : 'from',
  );
  const other = marks === 'to' ? 'from' : 'to';
  const [typed, setTyped] = useOption<Record<string, string>>(`${which} change ${other} prices`, {});
  const prices = Object.fromEntries(Object.entries(typed).filter(([, text]) => text.trim()));
  const job = useJob(
    `${which} change`,
    'change',
    subject && from && to && { ...subject, from, to, marks, [`${other}Prices`]: prices },
    true,
  );
  const keys = [
    ...new Set([...(job.result?.instruments.map(({ key }) => key as string) ?? []), ...Object.keys(prices)]),
  ];
  const names = which === 'deal' ? (job.result?.instruments.map(({ name }) => name as string) ?? []) : [];
  const controls = (
    <>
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
      {!from && (
        <p className="message">Choose the earlier market, to split the change in value since then by its causes.</p>
      )}
    </>
  );
  return { job, controls, focus: useFocus(names) };
}
