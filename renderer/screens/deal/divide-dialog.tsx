import { type ReactElement, useState } from 'react';
import { RESTRUCTURINGS } from '../../../app/deal/restructure.ts';
import type { Tranche } from '../../../engine/mortgage/deal.ts';
import { BASIS_POINTS, NUMBER, PERCENT } from '../../components/codecs.ts';
import { Choice, Entry, labelsOf } from '../../components/controls.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { edit, useDocuments } from '../../state/documents.ts';
import { engine } from '../../state/engine.ts';
import { placesIn } from '../../state/owners.ts';
import { reporting } from '../../state/session.ts';

export function DivideDialog({ pool, onClose }: { pool: number; onClose(): void }): ReactElement {
  const deal = useDocuments((state) => state.deal.data);
  const classes = placesIn(deal, deal.tranches, pool)
    .map((i) => deal.tranches?.[i] as Tranche)
    .filter(({ balance, accrualTo }) => balance && accrualTo === undefined);
  const [command, setCommand] = useState('floater');
  const [name, setName] = useState(classes[0]?.name ?? '');
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [fault, setFault] = useState('');
  const tranche = classes.find((each) => each.name === name) ?? { name };
  const asks = RESTRUCTURINGS[command].asks.map(({ label, usual }) => ({
    label,
    text: typed[label] ?? NUMBER.show(usual(tranche)),
  }));
  async function divide(): Promise<void> {
    const answers = asks.map(({ label, text }) => Number((label.includes('(%)') ? PERCENT : BASIS_POINTS).read(text)));
    const made = await (await engine()).restructure(deal, command, name, answers);
    if ('fault' in made) return setFault(made.fault.message);
    edit('deal', () => made.value, { label: 'dividing a class' });
    onClose();
  }
  const action = (
    <button type="button" className="primary" onClick={() => reporting(divide())}>
      Divide
    </button>
  );
  return (
    <Dialog title="Divide a class" actions={action} onClose={onClose}>
      <div className="fields">
        <Choice label="Class to divide" value={name} choices={classes.map((each) => each.name)} onChange={setName} />
        <Choice label="How" wide value={command} choices={labelsOf(RESTRUCTURINGS)} onChange={setCommand} />
      </div>
      <div className="fields">
        {asks.map(({ label, text }) => (
          <Entry key={label} label={label} value={text} onChange={(next) => setTyped({ ...typed, [label]: next })} />
        ))}
      </div>
      <p className="note">
        The new classes take its place in every rule, and between them have all its principal and interest.
      </p>
      {fault && (
        <p className="message error" role="alert">
          {fault}
        </p>
      )}
    </Dialog>
  );
}
