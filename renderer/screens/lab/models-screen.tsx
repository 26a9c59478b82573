import type { ReactElement } from 'react';
import { JobScreen } from '../../components/job-screen.tsx';
import { useValidDeal } from '../../state/market.ts';
import { useJob } from '../../state/use-job.ts';

export function ModelsScreen(): ReactElement {
  const deal = useValidDeal();
  return (
    <JobScreen job={useJob('models', 'models', deal && { deal }, true)}>
      <p className="note">
        The deal under every rate model. Each is set to move the ten-year rate as much as the deal's own model does.
      </p>
    </JobScreen>
  );
}
