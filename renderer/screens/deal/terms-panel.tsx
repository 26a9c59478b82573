import { type ReactElement, useState } from 'react';
import { delayInWords, PROGRAMS } from '../../../app/deal/programs.ts';
import type { Deal } from '../../../app/deal/schema.ts';
import { delayWarning } from '../../../app/deal/warnings.ts';
import { isDate, monthsBetween } from '../../../engine/market/dates.ts';
import { DATE, TEXT } from '../../components/codecs.ts';
import { Choice, Panel } from '../../components/controls.tsx';
import { Field, useSetter } from '../../components/field.tsx';
import { type Document, useDocuments, useValue } from '../../state/documents.ts';
import { type Step, useHistory } from '../../state/history.ts';
import { RollDialog } from './roll-dialog.tsx';
import { TieDialog } from './tie-dialog.tsx';

const OTHER = 'Other';

function DelayFields(): ReactElement {
  const days = useValue<unknown>(['paymentDelayDays']) ?? 0;
  const set = useSetter();
  const programs = { ...PROGRAMS, None: 0 };
  const choices = Object.fromEntries(
    Object.entries(programs).map(([name, actual]) => [name, actual ? `${name}: ${delayInWords(actual)}` : name]),
  );
  const program = Object.entries(programs).find(([, actual]) => actual === days)?.[0] ?? OTHER;
  return (
    <>
      <Choice
        label="Payment delay"
        wide
        value={program}
        choices={choices}
        onChange={(name) => set(['paymentDelayDays'], programs[name as keyof typeof programs])}
      />
      <Field label="Actual delay (days)" path={['paymentDelayDays']} placeholder="0" />
    </>
  );
}

/** The settlement that the balances were typed for, if it has since been moved to a later month. */
function leftBehind({ data, file }: Document<Deal>, steps: Step[]): string | undefined {
  const past = steps.flatMap(({ target, before }) => (target === 'deal' ? [before as Deal] : []));
  const same = past.slice(past.findLastIndex(({ collateral }) => collateral !== data.collateral) + 1);
  const from = same.findLast(({ settlement }) => settlement !== data.settlement && isDate(String(settlement)));
  const moved = from && isDate(String(data.settlement)) && monthsBetween(from.settlement, data.settlement) > 0;
  return moved && (file || from.tranches?.length) ? from.settlement : undefined;
}

export function TermsPanel(): ReactElement {
  const [dialog, setDialog] = useState<'roll' | 'tie'>();
  const steps = useHistory(({ past }) => past);
  const from = useDocuments(({ deal }) => leftBehind(deal, steps));
  const delay = useDocuments(({ deal }) => delayWarning(deal.data.paymentDelayDays));
  const close = (): void => setDialog(undefined);
  const tools = (
    <>
      <button type="button" onClick={() => setDialog('tie')}>
        Tie out…
      </button>
      <button type="button" onClick={() => setDialog('roll')}>
        Roll forward…
      </button>
    </>
  );
  return (
    <Panel title="Terms" tools={tools}>
      <div className="fields">
        <Field label="Deal name" path={['name']} codec={TEXT} wide />
        <Field label="Settlement" path={['settlement']} codec={DATE} placeholder="YYYY-MM-DD" />
        <DelayFields />
      </div>
      {from && (
        <p className="message warning">
          The balances and schedules are still those of {from}.{' '}
          <button type="button" className="link" onClick={() => setDialog('roll')}>
            Roll the deal forward to the new date
          </button>
        </p>
      )}
      {delay && <p className="message warning">{delay}</p>}
      <Field label="Notes" path={['notes']} codec={TEXT} lines={1} />
      {dialog === 'roll' && <RollDialog from={from} onClose={close} />}
      {dialog === 'tie' && <TieDialog onClose={close} />}
    </Panel>
  );
}
