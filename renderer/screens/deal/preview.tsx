// Beside the forms: whether the deal is sound, how principal is paid, and what the classes are worth.

import { type ReactElement, type ReactNode, useMemo } from 'react';
import { principalChart } from '../../../app/jobs/tables/flows.ts';
import { money } from '../../../app/report/format.ts';
import { poolsOf } from '../../../engine/mortgage/structure/ledger.ts';
import { Labelled } from '../../components/controls.tsx';
import { LivePrices } from '../../components/live-prices.tsx';
import { Problems } from '../../components/problems.tsx';
import { JobMessages, Sections } from '../../components/results.tsx';
import { typedTotal } from '../../state/deal-edits.ts';
import { useDocuments } from '../../state/documents.ts';
import { useValidDeal } from '../../state/market.ts';
import { placesIn } from '../../state/owners.ts';
import { useOption } from '../../state/session.ts';
import { type JobView, useJob } from '../../state/use-job.ts';

/** The tick is for a deal with nothing at all to mend or to doubt. */
function Standing({ pool, job }: { pool: number; job: JobView }): ReactNode {
  const { data, issues } = useDocuments(({ deal }) => deal);
  const group = data.collateralGroups?.[pool];
  const pooled = typedTotal(data.collateral.filter((line) => line.group === group?.name));
  const classes = placesIn(data, data.tranches, pool).map((i) => data.tranches?.[i] ?? {});
  const gap = typedTotal(classes) - pooled;
  if (classes.length && !group?.assets && Math.abs(gap) > 1)
    return (
      <output className="message warning">
        The classes are {money(Math.abs(gap), 2)} {gap > 0 ? 'over' : 'short of'} the collateral's {money(pooled)}.
      </output>
    );
  if (issues.length || !job.result) return null;
  if (!classes.length)
    return (
      <output className="message">A pass-through{group?.assets ? '' : ` on ${money(pooled)} of collateral`}.</output>
    );
  const { tieOut } = job.result as { tieOut?: string };
  const ties = /^(\d+) of \1 /.test(tieOut ?? '');
  const sound = ties && !job.result.warnings.length;
  return (
    <output className={sound ? 'message good' : tieOut && !ties ? 'message warning' : 'message'}>
      {sound && '✓ '}The classes add up.{' '}
      {tieOut ? `${tieOut.replace(/\.$/, '')}.` : 'Tie the deal out to check its rules.'}
    </output>
  );
}

export function Preview({ pool }: { pool: number }): ReactElement {
  const deal = useValidDeal();
  const [psa, setPsa] = useOption('slider', 165);
  const job = useJob('principal', 'cashflows', deal && { deal, psa }, true);
  const { result, request, stale } = job;
  const sections = useMemo(() => {
    const group = request && poolsOf(request.deal)[pool];
    return result && group && !group.underlying ? [principalChart(result, group)] : [];
  }, [result, request, pool]);
  return (
    <div className="beside">
      <Problems always />
      <JobMessages job={job} />
      <Standing pool={pool} job={job} />
      <Labelled label={`Prepayment speed: ${psa} PSA`}>
        {(id) => (
          <input
            id={id}
            type="range"
            min={0}
            max={1000}
            step={5}
            value={psa}
            onChange={({ target }) => setPsa(Number(target.value))}
          />
        )}
      </Labelled>
      <Sections sections={sections} stale={stale} />
      <LivePrices />
    </div>
  );
}
