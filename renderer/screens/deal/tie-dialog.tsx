import type { ReactElement } from 'react';
import { TEXT } from '../../components/codecs.ts';
import { Dialog } from '../../components/dialog.tsx';
import { Field } from '../../components/field.tsx';
import { JobResults } from '../../components/job-screen.tsx';
import { ExportButtons } from '../../components/results.tsx';
import { useValidDeal } from '../../state/market.ts';
import { useJob } from '../../state/use-job.ts';

export function TieDialog({ onClose }: { onClose(): void }): ReactElement {
  const deal = useValidDeal();
  const job = useJob('tie', 'tie', deal?.printedTables?.trim() ? { deal } : undefined, true);
  return (
    <Dialog title="Tie out" wide closeLabel="Done" actions={<ExportButtons job={job} />} onClose={onClose}>
      <JobResults job={job}>
        <div className="printed">
          <Field label="Printed tables" path={['printedTables']} codec={TEXT} lines={7} />
        </div>
        <p className="note">
          Paste average lives, decrements or yields from the prospectus, with their headings. They are saved with the
          deal. Yields need the assumed price, on a line such as "SB 3.515625%".
        </p>
      </JobResults>
    </Dialog>
  );
}
