import { type ReactElement, useState } from 'react';
import { NUMBER } from '../../components/codecs.ts';
import { Entry } from '../../components/controls.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { JobMessages, Sections } from '../../components/results.tsx';
import { exportReport } from '../../state/exports.ts';
import { useValidDeal } from '../../state/market.ts';
import { reporting, useOption } from '../../state/session.ts';
import { useJob, useSections } from '../../state/use-job.ts';

function ScenarioDialog({ onClose }: { onClose(): void }): ReactElement {
  const deal = useValidDeal();
  const [paths, setPaths] = useOption('scenario count', '128');
  const job = useJob('scenarios', 'scenarios', deal && { deal, paths: NUMBER.read(paths) as number }, true);
  const action = (
    <button
      type="button"
      className="primary"
      disabled={!job.current}
      onClick={() => reporting(exportReport(job, 'csv').then(onClose))}
    >
      Export CSV
    </button>
  );
  return (
    <Dialog title="Rate scenarios" actions={action} onClose={onClose}>
      <p className="note">
        Equally likely monthly paths of the one-month rate, the ten-year rate and the discount factor, for
        asset-liability work.
      </p>
      <div className="fields">
        <Entry label="Scenarios" value={paths} onChange={setPaths} />
      </div>
      <JobMessages job={job} />
      <Sections sections={useSections(job)} stale={job.stale} />
    </Dialog>
  );
}

export function ScenarioExport(): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" disabled={!useValidDeal()} onClick={() => setOpen(true)}>
        Rate scenarios…
      </button>
      {open && <ScenarioDialog onClose={() => setOpen(false)} />}
    </>
  );
}
