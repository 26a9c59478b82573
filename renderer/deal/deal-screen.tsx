import type { ReactElement } from 'react';
import { dealIssues } from '../../app/deal/check.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { TEMPLATES } from '../../app/deal/templates.ts';
import { unwrap } from '../../app/window/answer.ts';
import { DATE, TEXT } from '../components/codecs.ts';
import { Panel } from '../components/controls.tsx';
import { Field } from '../components/field.tsx';
import { Grid } from '../components/grid.tsx';
import { beginImport } from '../shell/commands.ts';
import { edit, useDocuments } from '../state/documents.ts';
import { engine } from '../state/engine.ts';
import { notify, reporting } from '../state/session.ts';
import { reconciled } from './edits.ts';
import { CLASS_GRID, COLLATERAL_GRID } from './grids.tsx';
import { Preview } from './preview.tsx';
import { RulesPanel } from './rules-panel.tsx';

async function applyTemplate(index: number): Promise<void> {
  const { format, settlement, collateral } = useDocuments.getState().deal.data;
  const pool: Deal = { format, name: 'Pool', settlement, collateral };
  if (dealIssues(pool).length)
    return notify('A template is sized from the collateral. Mend the collateral and the settlement date first.');
  const { tranches, groups, principal } = unwrap(await (await engine()).template(index, pool));
  edit('deal', (deal) => reconciled({ ...deal, tranches, groups, principal }));
}

export function DealScreen(): ReactElement {
  return (
    <div className="two-columns">
      <div className="stack">
        <Panel title="Terms">
          <div className="fields">
            <Field label="Deal name" path={['name']} codec={TEXT} wide />
            <Field label="Settlement" path={['settlement']} codec={DATE} placeholder="YYYY-MM-DD" />
            <Field label="Payment delay (days)" path={['paymentDelayDays']} placeholder="0; UMBS is 24" />
          </div>
          <Field label="Notes" path={['notes']} codec={TEXT} lines={2} />
        </Panel>
        <Grid
          spec={COLLATERAL_GRID}
          tools={
            <button type="button" onClick={() => beginImport('tape')}>
              Import loan tape…
            </button>
          }
        />
        <Grid spec={CLASS_GRID}>
          <div className="row">
            <span className="muted">Start from</span>
            {TEMPLATES.map(({ label }, index) => (
              <button key={label} type="button" onClick={() => reporting(applyTemplate(index))}>
                {label}
              </button>
            ))}
          </div>
          <p className="note">
            A floater has a margin in place of a coupon, and an inverse has a negative index multiple. An IO has a
            notional, such as "50% A", in place of a balance.
          </p>
        </Grid>
        <RulesPanel />
      </div>
      <Preview />
    </div>
  );
}
