import type { ReactElement } from 'react';
import { LIMITS } from '../../../engine/limits.ts';
import { NAME, NOTIONAL } from '../../components/codecs.ts';
import { Check, Tabs } from '../../components/controls.tsx';
import { Field, useSetter } from '../../components/field.tsx';
import { followRename, withNewPool, withoutPool } from '../../state/deal-edits.ts';
import { edit, useDocuments, useValue } from '../../state/documents.ts';
import { usePool } from '../../state/owners.ts';
import { notify, useOption } from '../../state/session.ts';

/** Chooses the collateral group on show, and edits what belongs to the group as a whole. */
export function PoolBar(): ReactElement {
  const [pool, setPool] = usePool();
  const names: string[] = JSON.parse(
    useDocuments(({ deal }) => JSON.stringify((deal.data.collateralGroups ?? []).map(({ name }) => name))),
  );
  const [more, setMore] = useOption('more columns', false);
  const underlying = useValue(['collateralGroups', pool, 'underlying']) === true;
  const set = useSetter();
  const add = (): void => {
    edit('deal', withNewPool);
    setPool(Math.max(1, names.length));
  };
  const remove = (): void => {
    edit('deal', (deal) => withoutPool(deal, pool));
    notify(`${names[pool]} was removed, with its lines and classes. Undo takes it back.`);
  };
  return (
    <>
      <div className="row">
        {names.length > 0 && (
          <Tabs
            label="Collateral group"
            value={String(pool)}
            choices={{ ...names } as unknown as Record<string, string>}
            onChange={(place) => setPool(Number(place))}
          />
        )}
        <button type="button" disabled={names.length >= LIMITS.classes} onClick={add}>
          Add collateral group
        </button>
        <Check label="More terms" checked={more} onChange={setMore} />
      </div>
      {names.length > 0 && (
        <div className="fields" key={pool}>
          <Field
            label="Collateral group's name"
            path={['collateralGroups', pool, 'name']}
            codec={NAME}
            follow={followRename}
          />
          <Field
            label="Backed by classes (a re-REMIC)"
            path={['collateralGroups', pool, 'assets']}
            codec={NOTIONAL}
            placeholder="50% C + D"
          />
          <div className="row below-label">
            <Check
              label="Of another trust"
              checked={underlying}
              onChange={(on) => set(['collateralGroups', pool, 'underlying'], on || undefined)}
            />
            <button type="button" className="quiet" onClick={remove}>
              Remove group
            </button>
          </div>
        </div>
      )}
    </>
  );
}
