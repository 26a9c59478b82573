import { type ReactElement, useMemo } from 'react';
import { dealIssues } from '../../app/deal/check.ts';
import { RATE_MODELS } from '../../engine/market/rates/models.ts';
import { PREPAYMENT_MODELS } from '../../engine/mortgage/collateral/prepayment/models.ts';
import { Check } from '../components/controls.tsx';
import { useSetter } from '../components/field.tsx';
import { JobResults } from '../components/job-screen.tsx';
import { JobBar } from '../components/results.tsx';
import { bareDeal } from '../deal/edits.ts';
import { beginImport } from '../shell/commands.ts';
import { useDocuments } from '../state/documents.ts';
import { useJob } from '../state/use-job.ts';
import { LivePrices } from '../valuation/live-prices.tsx';
import { CurveForm, CurvePoints } from './curve-form.tsx';
import { ModelForm } from './model-form.tsx';

export function MarketScreen(): ReactElement {
  const { data, issues } = useDocuments((state) => state.deal);
  // The market can be charted while the classes are still being typed.
  const deal = useMemo(() => {
    const pool = bareDeal(data);
    return !issues.length ? data : dealIssues(pool).length ? undefined : pool;
  }, [data, issues]);
  const job = useJob('market', 'market', deal && { deal }, true);
  const set = useSetter();
  return (
    <>
      <JobBar job={job} />
      <div className="two-columns even">
        <div className="stack">
          <CurveForm importable />
          <ModelForm
            title="Rate model"
            field="rateModel"
            models={RATE_MODELS}
            tools={
              <button type="button" onClick={() => beginImport('calibrate')}>
                Calibrate to swaptions…
              </button>
            }
          >
            {data.rateModel && (
              <Check
                label="Discount as Åkesson and Lehoczky do, by a right-endpoint sum"
                checked={data.rateModel.discounting === 'right-endpoint'}
                onChange={(on) => set(['rateModel', 'discounting'], on ? 'right-endpoint' : undefined)}
              />
            )}
          </ModelForm>
          <ModelForm title="Prepayment model" field="prepayment" models={PREPAYMENT_MODELS}>
            <p className="note">These are textbook models, not fitted to today's loans.</p>
          </ModelForm>
          <CurvePoints />
          <LivePrices />
        </div>
        <JobResults job={job} />
      </div>
    </>
  );
}
