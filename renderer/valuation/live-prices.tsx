import type { ReactElement } from 'react';
import { ERROR, table } from '../../app/report/model.ts';
import { stateOf } from '../components/results.tsx';
import { TableView } from '../components/table-view.tsx';
import { useValidDeal } from '../state/documents.ts';
import { type JobView, useJob } from '../state/use-job.ts';

/** One run serves every screen that shows prices. */
export function useValuation(): JobView<'risk'> {
  const deal = useValidDeal();
  return useJob('valuation', 'risk', deal && { deal }, true);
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
