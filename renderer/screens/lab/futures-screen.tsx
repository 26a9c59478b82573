import type { ReactElement } from 'react';
import { MOST_CURVE_POINTS } from '../../../app/deal/schema.ts';
import { type Futures, MOST_BONDS } from '../../../app/futures/schema.ts';
import { DEFAULT_CORRELATION_DECAY, DEFAULT_TERMS } from '../../../engine/futures/forwards.ts';
import { STRINGS } from '../../../engine/futures/strings.ts';
import { DATE, PRICE, TEXT } from '../../components/codecs.ts';
import { Check, Choice, labelsOf, Panel } from '../../components/controls.tsx';
import { CurveForm, CurvePoints } from '../../components/curve-form.tsx';
import { Field, useSetter } from '../../components/field.tsx';
import { Grid } from '../../components/grid.tsx';
import type { GridSpec } from '../../components/grid-spec.ts';
import { JobResults } from '../../components/job-screen.tsx';
import { JobBar } from '../../components/results.tsx';
import { edit, useDocuments } from '../../state/documents.ts';
import { useJob } from '../../state/use-job.ts';

const BASKET: GridSpec = {
  title: 'Basket',
  required: true,
  noun: 'bond',
  path: ['bonds'],
  limit: MOST_BONDS,
  columns: [
    { label: 'Maturity', spellings: 'maturitydate', field: ['maturity'], width: 3, codec: DATE },
    { label: 'Coupon (%)', field: ['couponPct'], width: 2 },
    { label: 'Price', field: ['price'], width: 2, codec: PRICE },
    { label: 'Name', field: ['name'], width: 3, codec: TEXT },
  ],
  newRow: () => ({}),
};

const FORWARDS: GridSpec = {
  title: 'Forward rates',
  required: true,
  noun: 'rate',
  path: ['forwards'],
  limit: MOST_CURVE_POINTS,
  columns: [
    { label: 'From', spellings: 'date', field: ['date'], width: 1, codec: DATE },
    { label: 'Continuous rate (%)', spellings: 'rate forward', field: ['ratePct'], width: 1 },
  ],
  newRow: () => ({}),
};

function withDealCurve({ forwards: _, ...contract }: Futures): Futures {
  return { ...contract, curve: useDocuments.getState().deal.data.curve };
}

export function FuturesScreen(): ReactElement {
  const { data, issues } = useDocuments((state) => state.futures);
  const dealHasCurve = useDocuments((state) => !!state.deal.data.curve);
  const job = useJob('futures', 'futures', issues.length ? undefined : { contract: data }, true);
  const set = useSetter();
  const takeCurve = (
    <button type="button" disabled={!dealHasCurve} onClick={() => edit('futures', withDealCurve)}>
      Use the open deal's curve
    </button>
  );
  return (
    <>
      <JobBar job={job} />
      <div className="two-columns narrow-first">
        <div className="stack">
          <Panel title="Contract" tools={takeCurve}>
            <Field label="Contract name" path={['name']} codec={TEXT} />
            <div className="fields">
              <Field label="Valuation date" path={['valuation']} codec={DATE} />
              <Field label="Delivery date" path={['delivery']} codec={DATE} />
              <Choice
                label="Notional coupon"
                value={String(data.notionalCouponPct)}
                choices={{ 6: '6%', 8: '8%' }}
                onChange={(pct) => set(['notionalCouponPct'], Number(pct))}
              />
              <Choice
                label="Factors' terms"
                value={data.factorTerm ?? 'automatic'}
                choices={{ automatic: 'By the basket', months: 'Whole months', quarters: 'Whole quarters' }}
                onChange={(term) => set(['factorTerm'], term === 'automatic' ? undefined : term)}
              />
            </div>
            <Field label="Notes" path={['notes']} codec={TEXT} lines={3} />
          </Panel>
          <Panel title="Market">
            <div className="fields">
              <Field label="Futures price" path={['futuresPrice']} codec={PRICE} placeholder="For the basis" />
              <Field label="Repo rate (%)" path={['repoPct']} placeholder="The curve's" />
            </div>
            <Check
              label="Fit each bond to its market price"
              checked={data.fitTo === 'prices'}
              onChange={(on) => set(['fitTo'], on ? 'prices' : undefined)}
            />
          </Panel>
          <Panel title="String model">
            <Choice
              label="Correlation across maturities"
              value={data.model.type}
              choices={labelsOf(STRINGS)}
              onChange={(type) => set(['model', 'type'], type)}
            />
            <div className="fields">
              <Field label="Volatility σ (%)" path={['model', 'volatilityPct']} />
              <Field label="Volatility decay γ" path={['model', 'volatilityDecay']} />
              {STRINGS[data.model.type].usesDecay && (
                <Field
                  label="Correlation decay λ"
                  path={['model', 'correlationDecay']}
                  placeholder={String(DEFAULT_CORRELATION_DECAY)}
                />
              )}
              <Field label="Expansion terms" path={['model', 'terms']} placeholder={String(DEFAULT_TERMS)} />
            </div>
          </Panel>
          <Grid spec={BASKET} />
          {data.curve ? (
            <>
              <CurveForm />
              <CurvePoints />
            </>
          ) : (
            <Grid spec={FORWARDS} />
          )}
        </div>
        <JobResults job={job} />
      </div>
    </>
  );
}
