import { type ReactElement, useMemo } from 'react';
import { payableNames } from '../../app/deal/check-rules.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { LIMITS } from '../../engine/limits.ts';
import type { Group, Schedule } from '../../engine/mortgage/deal.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { LIST, NAME } from '../components/codecs.ts';
import { Check, Choice, Panel } from '../components/controls.tsx';
import { Field, Message, useSetter } from '../components/field.tsx';
import { edit, useDocuments, useValue } from '../state/documents.ts';
import { followRename, reconciled, unusedName } from './edits.ts';
import { RuleEditor, RuleNames } from './rule-editor.tsx';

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
  const after = schedule?.after ?? [];
  const remove = (deal: Deal): Deal => reconciled({ ...deal, groups: deal.groups?.filter((_, i) => i !== place) });
  return (
    <fieldset className="group">
      <legend>Group {place + 1}</legend>
      <div className="fields">
        <Field label="Group name" path={['groups', place, 'name']} codec={NAME} follow={followRename} />
        <Choice label="Schedule" value={kind} choices={SCHEDULES} onChange={(next) => set(at, NEW_SCHEDULES[next])} />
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
      <div className="row spread">
        <RuleEditor at={JSON.stringify(['groups', place, 'pay'])} label={`group ${place + 1}`} />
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
    groups: [...(deal.groups ?? []), { name: unusedName(deal, (i) => `Group ${i + 1}`), pay: { sequential: [''] } }],
  };
}

export function RulesPanel(): ReactElement | null {
  const outline = useDocuments(({ deal: { data } }) =>
    JSON.stringify({
      payable: payableNames(data),
      scheduled: (data.groups ?? []).filter(({ schedule }) => schedule).map(({ name }) => name),
      groups: data.groups?.length ?? 0,
      accruing: (data.tranches ?? []).flatMap(({ name, accrualTo }, i) => (accrualTo === undefined ? [] : [[i, name]])),
    }),
  );
  const names: { payable: string[]; scheduled: string[]; groups: number; accruing: [number, string][] } = useMemo(
    () => JSON.parse(outline),
    [outline],
  );
  if (!names.payable.length) return null;
  const add = (
    <button type="button" disabled={names.groups >= LIMITS.classes} onClick={() => edit('deal', withNewGroup)}>
      Add group
    </button>
  );
  return (
    <RuleNames value={names}>
      <Panel title="Payment rules">
        <h3>The collateral's principal</h3>
        <RuleEditor at='["principal"]' label="principal" />
        {names.accruing.map(([i, name]) => (
          <div key={i}>
            <h3>
              {name}'s accrued interest, before {name} itself
            </h3>
            <RuleEditor at={JSON.stringify(['tranches', i, 'accrualTo'])} label={`accrual of class ${i + 1}`} />
          </div>
        ))}
      </Panel>
      <Panel title="Groups and schedules" tools={add}>
        {!names.groups && (
          <p className="note">
            A group lets several classes be paid as one. Give it a schedule to make a PAC or a TAC.
          </p>
        )}
        {range(names.groups).map((place) => (
          <GroupEditor key={place} place={place} scheduled={names.scheduled} />
        ))}
      </Panel>
    </RuleNames>
  );
}
