import { type ReactElement, type ReactNode, useDeferredValue, useEffect, useMemo, useRef } from 'react';
import type { Cell, Column, Table } from '../../../app/report/model.ts';
import { useChange } from '../../components/change-view.tsx';
import { PRICE } from '../../components/codecs.ts';
import { Check, Tabs, useFocus } from '../../components/controls.tsx';
import { Field, Input } from '../../components/field.tsx';
import { JobScreen } from '../../components/job-screen.tsx';
import { useValuation } from '../../components/live-prices.tsx';
import { Problems } from '../../components/problems.tsx';
import { JobBar, JobMessages, Sections } from '../../components/results.tsx';
import { TableView } from '../../components/table-view.tsx';
import { addClassToBook } from '../../state/book.ts';
import { edit, useDocuments } from '../../state/documents.ts';
import { useValidDeal } from '../../state/market.ts';
import { withValue } from '../../state/paths.ts';
import { notify, reporting, setOption, useOption, useSession } from '../../state/session.ts';
import { showClass } from '../../state/ticket.ts';
import { useSections } from '../../state/use-job.ts';
import { HorizonView } from './horizon-view.tsx';
import { Sampling } from './sampling.tsx';
import { ScenarioExport } from './scenario-export.tsx';

function priceCell([name]: Cell[], { label }: Column, place: number): ReactNode {
  const choose = (): void => useSession.setState({ focus: name as string });
  if (place === 0)
    return (
      <button type="button" className="link" title="Show this class's charts" onClick={choose}>
        {name}
      </button>
    );
  return label === 'Market price' ? (
    <Input name={`Market price of ${name}`} path={['prices', name as string]} codec={PRICE} />
  ) : undefined;
}

/** The prices that have no row to be typed in. Each keeps its field for as long as the screen is open. */
function useStrayPrices(rows: Cell[][] | undefined): string[] {
  const faulty = useDocuments(({ deal }) =>
    JSON.stringify(deal.issues.filter(({ path }) => path[0] === 'prices').map(({ path }) => path[1])),
  );
  const seen = useRef(new Set<string>());
  for (const name of JSON.parse(faulty) as string[])
    if (!rows?.some(([first]) => first === name)) seen.current.add(name);
  return [...seen.current];
}

function PricesView({ tabs }: { tabs: ReactNode }): ReactElement {
  const job = useValuation();
  const { result, stale } = job;
  const names = result?.instruments.map(({ name }) => name) ?? [];
  const focus = useFocus(names);
  const all = useSections(job, focus);
  const [prices, details] = useMemo(
    () => [
      all[0] as Table | undefined,
      all
        .slice(1)
        .map((each) => (each.kind === 'chart' ? { ...each, title: `${focus}: ${each.title.toLowerCase()}` } : each)),
    ],
    [all, focus],
  );
  const deferred = useDeferredValue(details);
  const faulty = useDocuments(({ deal }) => deal.issues.some(({ path }) => path[0] === 'simulation'));
  const [sampling, setSampling] = useOption('sampling', false);
  // It opens for a fault, and stays open while that is mended.
  useEffect(() => void (faulty && setOption('sampling', true)), [faulty]);
  const [everything, setEverything] = useOption('every shift', false);
  const strays = useStrayPrices(prices?.rows);
  function pastePrices(texts: string[], top: number): void {
    if (top + texts.length > names.length)
      notify(`That is ${texts.length} prices for ${names.length - top} rows. Nothing was pasted.`, true);
    else
      edit('deal', (deal) =>
        texts.reduce((sofar, text, r) => withValue(sofar, ['prices', names[top + r]], PRICE.read(text)), deal),
      );
  }
  const add = async (): Promise<void> =>
    addClassToBook({
      class: focus,
      originalFace: '1000000',
      price: useDocuments.getState().deal.data.prices?.[focus]?.toString(),
    });
  return (
    <>
      <JobBar job={job}>
        {tabs}
        <button type="button" aria-expanded={sampling || faulty} onClick={() => setSampling(!sampling)}>
          Sampling…
        </button>
        <ScenarioExport />
      </JobBar>
      <div className="stack">
        {(sampling || faulty) && <Sampling used={result?.method} />}
        <Problems />
        {strays.map((name) => (
          <Field key={name} label={`Market price of ${name}, as recovered`} path={['prices', name]} codec={PRICE} />
        ))}
        <JobMessages job={job} />
        {prices && (
          <div className={stale ? 'prices stale' : 'prices'} aria-busy={stale}>
            <TableView table={prices} stale={stale} cell={priceCell} chosen={focus} onColumn={pastePrices} />
          </div>
        )}
        <div className="row">
          <button type="button" disabled={!result} onClick={() => showClass(focus)}>
            Quote {focus}
          </button>
          <button type="button" disabled={!result} onClick={() => reporting(add())}>
            Add to book
          </button>
          <Check label="Shifts and distributions for every class" checked={everything} onChange={setEverything} />
        </div>
        <Sections sections={deferred} stale={stale || deferred !== details} />
      </div>
    </>
  );
}

function ChangeView({ tabs }: { tabs: ReactNode }): ReactElement {
  const deal = useValidDeal();
  const { job, controls, focus } = useChange('deal', deal && { deal });
  return (
    <JobScreen job={job} tabs={tabs} focus={focus}>
      {controls}
    </JobScreen>
  );
}

const VIEWS = { prices: 'Prices', horizon: 'Horizon', change: 'Change' };

export function ClassesScreen(): ReactElement {
  const [view, setView] = useOption<keyof typeof VIEWS>('classes view', 'prices');
  const View = { prices: PricesView, horizon: HorizonView, change: ChangeView }[view];
  return <View tabs={<Tabs label="View" value={view} choices={VIEWS} onChange={setView} />} />;
}
