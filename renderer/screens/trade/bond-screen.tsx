import type { ReactElement } from 'react';
import { TABLE_SPEEDS } from '../../../app/jobs/bond/bond-tables.ts';
import { type PassThrough, passThroughDeal } from '../../../app/jobs/bond/pass-through.ts';
import { NUMBER, PERCENT, PRICE, speedsIn } from '../../components/codecs.ts';
import { Choice, Entry, Tabs } from '../../components/controls.tsx';
import { JobScreen } from '../../components/job-screen.tsx';
import { addPassThrough, addToBook } from '../../state/add-to-book.ts';
import { edit } from '../../state/documents.ts';
import { hasOwnMarket } from '../../state/market.ts';
import { withValue } from '../../state/paths.ts';
import { reporting, useOption, useSession } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';
import { QuoteFields, quoteRequest, type TypedQuote } from './quote-fields.tsx';
import { useClassSubject, usePassThroughSubject } from './subjects.tsx';

const SUBJECTS = { deal: 'A class of this deal', pool: 'A pass-through' };
const UNITS = { model: 'The model', psa: 'PSA', cpr: 'CPR' };

export function BondScreen(): ReactElement {
  const [which, setWhich] = useOption<keyof typeof SUBJECTS>('bond subject', 'deal');
  const { key, request: subject, floats, controls } = { deal: useClassSubject(), pool: usePassThroughSubject() }[which];
  const [typed, setTyped] = useOption<TypedQuote | undefined>(key, undefined);
  const modelled = which === 'pool' || (!!subject?.deal?.prepayment && hasOwnMarket(subject.deal));
  const [unit, setUnit] = useOption<keyof typeof UNITS>('bond unit', modelled ? 'model' : 'psa');
  const [speed, setSpeed] = useOption(`bond ${unit}`, unit === 'psa' ? '165' : '8');
  const [speeds, setSpeeds] = useOption(`bond speeds ${unit}`, TABLE_SPEEDS[unit].join(' '));
  const [face, setFace] = useOption('bond face', '1,000,000');
  const [index, setIndex] = useOption('index level', '');
  const request = subject && {
    ...subject,
    ...quoteRequest(typed),
    ...(unit !== 'model' && { [unit]: NUMBER.read(speed) ?? '' }),
    unit,
    speeds: speedsIn(speeds),
    face: NUMBER.read(face) as number,
    index: floats ? (PERCENT.read(index) as number) : undefined,
  };
  const job = useJob('bond', 'bond', request, true);
  const result = job.current ? job.result : undefined;
  const price = result?.quotedBy
    ? typed?.kind === 'price' && typed.text.trim()
      ? (PRICE.read(typed.text) as string)
      : Number(result.quotes.price?.toFixed(6))
    : undefined;
  const keepPrice = (): void => {
    edit('deal', (deal) => withValue(deal, ['prices', result?.name as string], price));
    setTyped(undefined);
  };
  const add = (): Promise<void> => {
    const row = { name: result?.name, originalFace: result?.trade.originalFace, price };
    return which === 'deal' ? addToBook(row) : addPassThrough(passThroughDeal(request as PassThrough), row);
  };
  const editToday = (): void => useSession.setState({ screen: 'market', usesToday: true });
  return (
    <JobScreen
      job={job}
      apart={which === 'pool'}
      tabs={<Tabs label="Subject" value={which} choices={SUBJECTS} onChange={setWhich} />}
    >
      <section className="panel">
        <div className="fields">
          {controls}
          <Choice label="Prepayments" value={unit} choices={UNITS} onChange={(next) => setUnit(next as typeof unit)} />
          {unit !== 'model' && <Entry label="Pricing speed" value={speed} onChange={setSpeed} />}
          <Entry
            label={unit === 'model' ? 'Shifts across (bp)' : 'Speeds across'}
            wide
            value={speeds}
            onChange={setSpeeds}
          />
          {floats && <Entry label="Index level (%)" value={index} placeholder="Forward curve" onChange={setIndex} />}
          <Entry label="Original face" value={face} onChange={setFace} />
        </div>
        <QuoteFields job={job} typed={typed} floats={floats} onChange={setTyped} />
        <div className="row">
          <button type="button" disabled={!result} onClick={() => reporting(add())}>
            Add to book
          </button>
          {which === 'deal' ? (
            <button type="button" disabled={price === undefined || !typed} onClick={keepPrice}>
              Keep as its market price
            </button>
          ) : (
            <button type="button" className="quiet" onClick={editToday}>
              {subject ? "Valued in today's market…" : "Today's market has an error: mend it…"}
            </button>
          )}
        </div>
      </section>
    </JobScreen>
  );
}
