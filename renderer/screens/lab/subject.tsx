import type { ReactElement } from 'react';
import { PRESETS } from '../../../app/jobs/laboratory/presets.ts';
import type { SubjectRequest } from '../../../app/jobs/open-deal.ts';
import { PROBLEMS } from '../../../engine/problems/problems.ts';
import { Choice, labelsOf } from '../../components/controls.tsx';
import { useValidDeal } from '../../state/market.ts';
import { useOption } from '../../state/session.ts';

const OPEN_DEAL = 'deal';
const PAPER_DEALS = new Map(Object.values(PRESETS).flatMap(({ deal }) => (deal ? [[deal.name, deal]] : [])));
const CHOICES = {
  [OPEN_DEAL]: 'The open deal',
  ...labelsOf(PROBLEMS),
  ...Object.fromEntries([...PAPER_DEALS.keys()].map((name) => [name, name])),
};

/** The saved settings play no part in the laboratory, so adopting a method leaves its results current. */
export function useOpenSubject(): SubjectRequest | undefined {
  const open = useValidDeal();
  return open && { deal: { ...open, simulation: undefined, prices: undefined } };
}

/** What the laboratory studies: its request, if that is fit to run, and the control that chooses it. */
export function useSubject(): { subject?: SubjectRequest; own: boolean; control: ReactElement } {
  const open = useOpenSubject();
  const [name, choose] = useOption('subject', OPEN_DEAL);
  return {
    subject: name === OPEN_DEAL ? open : name in PROBLEMS ? { problem: name } : { deal: PAPER_DEALS.get(name) },
    own: name === OPEN_DEAL,
    control: <Choice label="Study" wide value={name} choices={CHOICES} onChange={choose} />,
  };
}
