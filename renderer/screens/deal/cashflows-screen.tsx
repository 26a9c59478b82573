import type { ReactElement, ReactNode } from 'react';
import { instrumentNames } from '../../../app/deal/check.ts';
import { TABLE_SPEEDS } from '../../../app/jobs/bond/bond-tables.ts';
import { CREDIT_CPRS, CREDIT_DEFAULTS } from '../../../app/jobs/tables/credit.ts';
import { USUAL_SPEEDS } from '../../../app/jobs/tables/yield.ts';
import { floats } from '../../../engine/mortgage/structure/instruments.ts';
import { NUMBER, PRICE, speedsIn } from '../../components/codecs.ts';
import { Choice, Entry, FocusChoice, Tabs, useFocus } from '../../components/controls.tsx';
import { Empty } from '../../components/empty.tsx';
import { Field } from '../../components/field.tsx';
import { JobScreen } from '../../components/job-screen.tsx';
import { useDocuments } from '../../state/documents.ts';
import { openExample } from '../../state/files.ts';
import { useValidDeal } from '../../state/market.ts';
import { goTo } from '../../state/navigation.ts';
import { reporting, useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';

const VIEWS = { yield: 'Price/yield and decrement', flows: 'Monthly flows' };
const UNITS = { psa: 'PSA', cpr: 'CPR' };
const ACROSS = { ...UNITS, shifts: 'The model, by shift' };
const USUAL = { psa: USUAL_SPEEDS.join(' '), cpr: '0 4 6 8 12 20 30', shifts: TABLE_SPEEDS.model.join(' ') };

/** The level that floaters' index is held at, and its control if the deal has floaters. */
function useIndex(): [number | undefined, ReactNode] {
  const [text, setText] = useOption('index level', '');
  const floating = useDocuments(({ deal }) => floats(deal.data));
  return floating
    ? [
        NUMBER.read(text) as number,
        <Entry key="index" label="Index level (%)" value={text} placeholder="Forward curve" onChange={setText} />,
      ]
    : [undefined, null];
}

function useNames(listed: { name: string }[] | undefined): string[] {
  const deal = useDocuments((state) => state.deal.data);
  return listed?.map(({ name }) => name) ?? instrumentNames(deal);
}

function YieldView({ tabs }: { tabs: ReactNode }): ReactElement {
  const deal = useValidDeal();
  const [unit, setUnit] = useOption<keyof typeof ACROSS>('yield unit', 'psa');
  const [speeds, setSpeeds] = useOption(`yield ${unit}`, USUAL[unit]);
  const [index, indexControl] = useIndex();
  const job = useJob(
    'yield',
    'yield',
    deal && {
      deal,
      [unit]: speedsIn(speeds),
      index,
    },
    true,
  );
  const names = useNames(job.result?.scenarios[0].instruments);
  const focus = useFocus(names);
  return (
    <JobScreen job={job} tabs={tabs} focus={focus}>
      <div className="fields">
        <FocusChoice names={names} />
        <Field key={focus} label="Market price" path={['prices', focus]} codec={PRICE} placeholder="101-16+" />
        <Choice label="Speeds in" value={unit} choices={ACROSS} onChange={(next) => setUnit(next as typeof unit)} />
        <Entry label="Speeds" wide value={speeds} onChange={setSpeeds} />
        {indexControl}
      </div>
    </JobScreen>
  );
}

function FlowsView({ tabs }: { tabs: ReactNode }): ReactElement {
  const deal = useValidDeal();
  const [unit, setUnit] = useOption('flows unit', 'psa');
  const [speed, setSpeed] = useOption(`flows ${unit}`, unit === 'psa' ? '165' : '8');
  const [index, indexControl] = useIndex();
  const [byLine, setByLine] = useOption('flows by line', false);
  const several = useDocuments((state) => state.deal.data.collateral.length > 1);
  const job = useJob(
    'flows',
    'cashflows',
    deal && {
      deal,
      ...(unit in UNITS && { [unit]: NUMBER.read(speed) ?? '' }),
      index,
      by: byLine && several ? 'line' : undefined,
    },
    true,
  );
  const names = useNames(job.result?.lines ?? job.result?.instruments);
  return (
    <JobScreen job={job} tabs={tabs} focus={useFocus(names)}>
      <div className="fields">
        <FocusChoice names={names} />
        <Choice label="Prepayments" value={unit} choices={{ ...UNITS, model: "The deal's model" }} onChange={setUnit} />
        {unit in UNITS && <Entry label="Speed" value={speed} onChange={setSpeed} />}
        {indexControl}
        {several && (
          <Choice
            label="List by"
            value={byLine ? 'Collateral line' : 'Class'}
            choices={['Class', 'Collateral line']}
            onChange={(by) => setByLine(by !== 'Class')}
          />
        )}
      </div>
    </JobScreen>
  );
}

function CreditView(): ReactElement {
  const deal = useValidDeal();
  const kind = useDocuments((state) => state.deal.data.defaults?.type ?? 'cdr');
  const [unit, setUnit] = useOption<keyof typeof UNITS>('credit unit', 'cpr');
  const [speeds, setSpeeds] = useOption(`credit ${unit}`, unit === 'cpr' ? CREDIT_CPRS.join(' ') : '100 200 300 500');
  const [defaults, setDefaults] = useOption(`credit ${kind}`, CREDIT_DEFAULTS[kind].join(' '));
  const [index, indexControl] = useIndex();
  const job = useJob(
    'credit',
    'credit',
    deal && { deal, [unit]: speedsIn(speeds), defaultSpeeds: speedsIn(defaults), index },
    true,
  );
  const names = useNames(job.result?.instruments);
  const focus = useFocus(names);
  return (
    <JobScreen job={job} focus={focus}>
      <div className="fields">
        <FocusChoice names={names} />
        <Field key={focus} label="Market price" path={['prices', focus]} codec={PRICE} placeholder="100" />
        <Field label="Severity (%)" path={['defaults', 'severityPct']} />
        <Field label="Lag (months)" path={['defaults', 'lagMonths']} placeholder="0" />
        <Choice label="Speeds in" value={unit} choices={UNITS} onChange={(next) => setUnit(next as typeof unit)} />
        <Entry label="Speeds" value={speeds} onChange={setSpeeds} />
        <Entry label={`Defaults (${kind.toUpperCase()})`} wide value={defaults} onChange={setDefaults} />
        {indexControl}
      </div>
    </JobScreen>
  );
}

export function CreditScreen(): ReactElement {
  const hasDefaults = useDocuments(({ deal }) => !!deal.data.defaults);
  return hasDefaults ? (
    <CreditView />
  ) : (
    <Empty
      title="This deal takes no losses"
      text="Credit shows each class's yield, its write-down and its first loss, across default rates and speeds. Give the deal a default rate and a severity first."
      actions={{
        'Go to Structure': () => goTo('structure'),
        'Try an example': () => reporting(openExample('senior-subordinate')),
      }}
    />
  );
}

export function CashflowsScreen(): ReactElement {
  const [view, setView] = useOption<keyof typeof VIEWS>('cashflows view', 'yield');
  const View = { yield: YieldView, flows: FlowsView }[view];
  return <View tabs={<Tabs label="View" value={view} choices={VIEWS} onChange={setView} />} />;
}
