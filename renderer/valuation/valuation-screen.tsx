import { type ReactElement, type ReactNode, useDeferredValue, useMemo } from 'react';
import type { Cell, Column, Table } from '../../app/report/model.ts';
import { PRICE } from '../components/codecs.ts';
import { useFocus } from '../components/controls.tsx';
import { Field, Input } from '../components/field.tsx';
import { Problems } from '../components/problems.tsx';
import { JobBar, JobMessages, Sections } from '../components/results.tsx';
import { TableView } from '../components/table-view.tsx';
import { useDocuments } from '../state/documents.ts';
import { useOption, useSession } from '../state/session.ts';
import { useSections } from '../state/use-job.ts';
import { useValuation } from './live-prices.tsx';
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

export function ValuationScreen(): ReactElement {
  const job = useValuation();
  const { result, stale } = job;
  const focus = useFocus(result?.instruments.map(({ name }) => name) ?? []);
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
  // A file may hold a faulty price that has no row to show it in.
  const faultyPrices = useDocuments(({ deal }) =>
    JSON.stringify(deal.issues.filter(({ path }) => path[0] === 'prices').map(({ path }) => path[1])),
  );
  return (
    <>
      <JobBar job={job}>
        <button type="button" aria-expanded={sampling || faulty} onClick={() => setSampling(!sampling)}>
          Sampling…
        </button>
        <ScenarioExport />
      </JobBar>
      <div className="stack">
        {(sampling || faulty) && <Sampling used={result?.method} />}
        <Problems />
        {prices && (
          <div className={stale ? 'prices stale' : 'prices'} aria-busy={stale}>
            <TableView table={prices} stale={stale} cell={priceCell} chosen={focus} />
          </div>
        )}
        {(JSON.parse(faultyPrices) as string[])
          .filter((name) => !prices?.rows.some(([first]) => first === name))
          .map((name) => (
            <Field key={name} label={`Market price of ${name}`} path={['prices', name]} codec={PRICE} />
          ))}
        <JobMessages job={job} />
        <Sections sections={deferred} stale={stale || deferred !== details} />
      </div>
    </>
  );
}
