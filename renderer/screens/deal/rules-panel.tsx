import type { ReactNode } from 'react';
import { type ReactElement, useMemo } from 'react';
import { unusedName } from '../../../app/deal/references.ts';
import type { Deal } from '../../../app/deal/schema.ts';
import { seasonedBandWarning } from '../../../app/deal/warnings.ts';
import { FLOW_KEY, flowBoxes } from '../../../app/report/flow.ts';
import type { Group, Schedule } from '../../../engine/mortgage/deal.ts';
import { poolsOf } from '../../../engine/mortgage/structure/ledger.ts';
import { BoxesView } from '../../components/boxes-view.tsx';
import { LIST, NAME } from '../../components/codecs.ts';
import { Check, Choice, Panel } from '../../components/controls.tsx';
import { Field, Message, useSetter, useSwitcher } from '../../components/field.tsx';
import { followRename, withoutName } from '../../state/deal-edits.ts';
import { edit, useDocuments, useValue } from '../../state/documents.ts';
import { useValidDeal } from '../../state/market.ts';
import { placesIn } from '../../state/owners.ts';
import { useShowsCredit } from './credit-panel.tsx';
import { RuleField } from './rule-field.tsx';

const SCHEDULES = { none: 'None', bandPsa: 'PAC band', psa: 'TAC speed', balances: 'Typed balances' };
const NEW_SCHEDULES: Record<string, Schedule | undefined> = {
  bandPsa: { bandPsa: [100, 300] },
  psa: { psa: 175 },
  balances: { balances: [] },
};
/** These keep their field when it is cleared, and with it the kind of schedule. */
const BALANCES = { ...LIST, read: (text: string) => LIST.read(text) ?? [] };

function GroupEditor({ place, scheduled }: { place: number; scheduled: string[] }): ReactElement {
  const { name, schedule } = useValue<Group>(['groups', place]) ?? {};
  const set = useSetter();
  const at = ['groups', place, 'schedule'];
  const kind = !schedule ? 'none' : 'bandPsa' in schedule ? 'bandPsa' : 'balances' in schedule ? 'balances' : 'psa';
  const switchTo = useSwitcher(at, kind);
  const after = schedule?.after ?? [];
  const warning = useDocuments(
    ({ deal }) => !deal.issues.length && seasonedBandWarning(deal.data, deal.data.groups?.[place] ?? { name, pay: '' }),
  );
  const remove = (deal: Deal): Deal => withoutName({ ...deal, groups: deal.groups?.toSpliced(place, 1) }, { name });
  return (
    <fieldset className="group">
      <legend>{name}</legend>
      <div className="fields">
        <Field label="Group name" path={['groups', place, 'name']} codec={NAME} follow={followRename} />
        <Choice
          label="Schedule"
          value={kind}
          choices={SCHEDULES}
          onChange={(next) => switchTo(next, NEW_SCHEDULES[next])}
        />
        {kind === 'bandPsa' &&
          ['From (PSA)', 'To (PSA)'].map((label, i) => (
            <Field key={label} label={label} path={[...at, 'bandPsa', i]} />
          ))}
        {kind === 'psa' && <Field label="Speed (PSA)" path={[...at, 'psa']} />}
        {(kind === 'bandPsa' || kind === 'psa') && (
          <Field label="Lockout (months)" path={[...at, 'lockoutMonths']} placeholder="0" />
        )}
      </div>
      {kind === 'balances' && (
        <Field
          label="Scheduled balance after months 1, 2, … (paste a column)"
          path={[...at, 'balances']}
          codec={BALANCES}
          lines={3}
        />
      )}
      <div className="row">
        {(kind === 'bandPsa' || kind === 'psa') &&
          scheduled
            .filter((other) => other !== name)
            .map((other) => (
              <Check
                key={other}
                label={`After ${other}`}
                checked={after.includes(other)}
                onChange={(on) =>
                  set([...at, 'after'], on ? [...after, other] : after.filter((each) => each !== other))
                }
              />
            ))}
        {[at, [...at, 'bandPsa'], [...at, 'after']].map((path) => (
          <Message key={path.join()} path={path} />
        ))}
      </div>
      {warning && <p className="message warning">{warning}</p>}
      <div className="row spread">
        <RuleField label={`${name} pays`} path={['groups', place, 'pay']} required />
        <button
          type="button"
          className="quiet"
          aria-label={`Remove group ${place + 1}`}
          onClick={() => edit('deal', remove)}
        >
          Remove group
        </button>
      </div>
    </fieldset>
  );
}

function withNewGroup(deal: Deal): Deal {
  return {
    ...deal,
    groups: [
      ...(deal.groups ?? []),
      { name: unusedName(deal, (i) => (i ? `PAC ${i + 1}` : 'PAC')), pay: '', schedule: NEW_SCHEDULES.bandPsa },
    ],
  };
}

function FlowPicture({ pool }: { pool: number }): ReactNode {
  const deal = useValidDeal();
  const boxes = useMemo(() => (deal ? flowBoxes(deal, poolsOf(deal)[pool]) : []), [deal, pool]);
  return (
    boxes.length > 1 && (
      <>
        <BoxesView boxes={boxes} />
        <p className="note">{FLOW_KEY}</p>
      </>
    )
  );
}

export function RulesPanel({ pool }: { pool: number }): ReactNode {
  const outline = useDocuments(({ deal: { data } }) =>
    JSON.stringify({
      grouped: !!data.collateralGroups?.length,
      paying: data.tranches?.length || data.principal !== undefined,
      scheduled: placesIn(data, data.groups, pool).flatMap((i) =>
        data.groups?.[i].schedule ? data.groups[i].name : [],
      ),
      groups: placesIn(data, data.groups, pool),
      accruing: placesIn(data, data.tranches, pool).flatMap((i) =>
        data.tranches?.[i].accrualTo === undefined ? [] : [[i, data.tranches[i].name]],
      ),
    }),
  );
  const { grouped, paying, scheduled, groups, accruing } = JSON.parse(outline) as {
    grouped: boolean;
    paying: boolean;
    scheduled: string[];
    groups: number[];
    accruing: [number, string][];
  };
  const at = grouped ? ['collateralGroups', pool] : [];
  const [credit, losses] = [useShowsCredit(), useValue([...at, 'losses'])];
  const add = (
    <button type="button" onClick={() => edit('deal', withNewGroup)}>
      Add PAC or TAC
    </button>
  );
  return (
    !!paying && (
      <Panel title="Payment rules" tools={add}>
        <RuleField key={pool} label="Principal pays" path={[...at, 'principal']} />
        {(credit || losses !== undefined) && (
          <>
            <RuleField key={`losses ${pool}`} label="Losses write down" path={[...at, 'losses']} />
            <p className="note">
              A rule can be "shifting interest to A over (M, then B) at 100%, 70%, 0% by year", or "if cumulative losses
              are above 2%, (A, then M), otherwise (A and M pro rata)". The other conditions are "the factor is below
              0.1" and "after month 36".
            </p>
          </>
        )}
        {accruing.map(([i, name]) => (
          <RuleField key={i} label={`${name}'s accrued interest pays`} path={['tranches', i, 'accrualTo']} required />
        ))}
        <FlowPicture pool={pool} />
        {groups.map((place) => (
          <GroupEditor key={place} place={place} scheduled={scheduled} />
        ))}
      </Panel>
    )
  );
}
