// Beside the forms: whether the classes add up, how principal is paid, and what the classes are worth.
import { type ReactElement, useMemo } from 'react';
import { principalChart } from '../../app/jobs/tables/cashflows.ts';
import { money } from '../../app/report/format.ts';
import { Labelled } from '../components/controls.tsx';
import { Problems } from '../components/problems.tsx';
import { Sections } from '../components/results.tsx';
import { useDocuments, useValidDeal } from '../state/documents.ts';
import { useOption } from '../state/session.ts';
import { useJob } from '../state/use-job.ts';
import { LivePrices } from '../valuation/live-prices.tsx';
import { typedTotal } from './edits.ts';

function BalanceCheck(): ReactElement {
  const { collateral, tranches } = useDocuments(({ deal }) => deal.data);
  const [pooled, classes] = [typedTotal(collateral), typedTotal(tranches)];
  const gap = classes - pooled;
  if (!tranches?.length) return <output className="message">A pass-through on {money(pooled)} of collateral.</output>;
  if (Math.abs(gap) <= 1)
    return <output className="message good">✓ The classes add up to the collateral's {money(pooled)}.</output>;
  return (
    <output className="message warning">
      The classes are {money(Math.abs(gap), 2)} {gap > 0 ? 'over' : 'short of'} the collateral's {money(pooled)}.
    </output>
  );
}

export function Preview(): ReactElement {
  const deal = useValidDeal();
  const [psa, setPsa] = useOption('slider', 165);
  const { result, stale } = useJob('principal', 'cashflows', deal && { deal, psa }, true);
  const sections = useMemo(() => (result ? [principalChart(result)] : []), [result]);
  return (
    <div className="beside">
      <BalanceCheck />
      <Problems always />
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
