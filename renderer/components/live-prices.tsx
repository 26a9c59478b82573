import type { ReactElement } from 'react';
import { useMemo } from 'react';
import { ERROR, table } from '../../app/report/model.ts';
import { listedNames } from '../../engine/mortgage/structure/instruments.ts';
import { useValidDeal } from '../state/market.ts';
import { useOption } from '../state/session.ts';
import { type JobView, useJob } from '../state/use-job.ts';
import { useFocus } from './controls.tsx';
import { stateOf } from './results.tsx';
import { TableView } from './table-view.tsx';

/** One run serves every screen that shows prices. */
export function useValuation(): JobView<'risk'> {
  const deal = useValidDeal();
  const focus = useFocus(useMemo(() => (deal ? listedNames(deal, false) : []), [deal]));
  const [everything] = useOption('every shift', false);
  return useJob(
    'valuation',
    'risk',
    deal && { deal, ...(!everything && { shifts: [focus], distributions: [] }) },
    true,
  );
}

/** The prices, beside the forms that change them. */
export function LivePrices(): ReactElement {
  const job = useValuation();
  const prices =
    job.result &&
    table(
      'Prices at zero OAS',
      job.result.instruments,
      [
        ['Class', undefined, (each) => each.name],
        ['Price', 4, (each) => each.modelPrice],
        [ERROR, 4, (each) => each.halfWidth],
        ['Duration', 2, (each) => each.effectiveDuration],
      ],
      { note: stateOf(job) },
    );
  return (
    <>
      {prices && (
        <div className={job.stale ? 'stale' : undefined} aria-busy={job.stale}>
          <TableView table={prices} stale={job.stale} />
        </div>
      )}
      {job.fault?.kind === 'input' && <p className="note">{job.fault.message}</p>}
    </>
  );
}
