import type { ReactElement, ReactNode } from 'react';
import { NUMBER, PERCENT, speedsIn } from '../../components/codecs.ts';
import { Choice, Entry } from '../../components/controls.tsx';
import { JobScreen } from '../../components/job-screen.tsx';
import { useValidDeal } from '../../state/market.ts';
import { useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';

const WAYS = {
  model: 'The model, at the same OAS',
  psa: 'PSA speeds, at the same yield',
  cpr: 'CPRs, at the same yield',
};
const USUAL = { model: '-100 -50 0 50 100', psa: '100 165 300', cpr: '6 10 20' };

export function HorizonView({ tabs }: { tabs: ReactNode }): ReactElement {
  const deal = useValidDeal();
  const [months, setMonths] = useOption('horizon months', '12');
  const [reinvest, setReinvest] = useOption('horizon reinvest', '');
  const [way, setWay] = useOption<keyof typeof WAYS>('horizon way', 'model');
  const [across, setAcross] = useOption(`horizon ${way}`, USUAL[way]);
  const [twists, setTwists] = useOption('horizon twists', '-50 50');
  const listed = (text: string): number[] | undefined => (text.trim() ? speedsIn(text) : undefined);
  const scenarios = way === 'model' ? { shifts: listed(across), twists: listed(twists) } : { [way]: speedsIn(across) };
  const job = useJob(
    'horizon',
    'horizon',
    deal && { deal, months: NUMBER.read(months) as number, reinvest: PERCENT.read(reinvest) as number, ...scenarios },
    true,
  );
  return (
    <JobScreen job={job} tabs={tabs}>
      <div className="fields">
        <Entry label="Horizon (months)" value={months} onChange={setMonths} />
        <Entry label="Reinvest at (%)" value={reinvest} placeholder="The curve" onChange={setReinvest} />
        <Choice
          label="Prepayments and sale"
          wide
          value={way}
          choices={WAYS}
          onChange={(next) => setWay(next as typeof way)}
        />
        <Entry label={way === 'model' ? 'Parallel shifts (bp)' : 'Speeds'} wide value={across} onChange={setAcross} />
        {way === 'model' && <Entry label="Twists (bp)" value={twists} onChange={setTwists} />}
      </div>
    </JobScreen>
  );
}
