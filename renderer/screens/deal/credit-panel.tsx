import type { ReactNode } from 'react';
import { USUAL_DEFAULTS } from '../../../app/deal/templates.ts';
import { type Defaults, type DefaultUnit, withDefaultSpeed } from '../../../engine/mortgage/collateral/defaults.ts';
import { Check, Choice, Panel } from '../../components/controls.tsx';
import { Field, useSetter, useSwitcher } from '../../components/field.tsx';
import { useDocuments, useValue } from '../../state/documents.ts';
import { useOption } from '../../state/session.ts';

const KINDS = { none: 'None', cdr: 'Constant (CDR)', sda: 'Standard curve (SDA)' };

/** An agency deal has none of this, so it shows only on request or once the deal uses it. */
export function useShowsCredit(): boolean {
  const [more] = useOption('more columns', false);
  return useDocuments(({ deal: { data } }) => !!data.defaults || data.cleanUpCallPct !== undefined) || more;
}

export function CreditPanel(): ReactNode {
  const defaults = useValue<Defaults | undefined>(['defaults']);
  const [switchTo, set] = [useSwitcher(['defaults'], defaults?.type ?? 'none'), useSetter()];
  function retype(type: string): void {
    const fresh =
      type === 'none'
        ? undefined
        : withDefaultSpeed(defaults ?? USUAL_DEFAULTS, type as DefaultUnit, type === 'cdr' ? 0.5 : 100);
    switchTo(type, fresh);
  }
  return (
    useShowsCredit() && (
      <Panel title="Defaults and call">
        <div className="fields">
          <Choice label="Defaults" wide value={defaults?.type ?? 'none'} choices={KINDS} onChange={retype} />
          {defaults?.type === 'cdr' && <Field label="CDR (%)" path={['defaults', 'cdrPct']} />}
          {defaults?.type === 'sda' && <Field label="Speed (% SDA)" path={['defaults', 'speed']} />}
          {defaults && <Field label="Severity (%)" path={['defaults', 'severityPct']} placeholder="0" />}
          {defaults && <Field label="Lag (months)" path={['defaults', 'lagMonths']} placeholder="0" />}
          <Field label="Clean-up call (%)" path={['cleanUpCallPct']} placeholder="None" />
        </div>
        {defaults && (
          <>
            <Check
              label="The servicer advances principal and interest"
              checked={defaults.advanced ?? true}
              onChange={(on) => set(['defaults', 'advanced'], on)}
            />
            <p className="note">
              These are your assumptions: no model forecasts them. A severity of 0 is an agency buyout.
            </p>
          </>
        )}
      </Panel>
    )
  );
}
