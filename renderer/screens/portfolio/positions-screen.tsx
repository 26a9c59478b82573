import type { ReactElement } from 'react';
import { marketIn } from '../../../app/deal/market-file.ts';
import { compact } from '../../../app/deal/references.ts';
import { PRICE, TEXT } from '../../components/codecs.ts';
import { Choice } from '../../components/controls.tsx';
import { Grid } from '../../components/grid.tsx';
import type { GridSpec } from '../../components/grid-spec.ts';
import { JobScreen } from '../../components/job-screen.tsx';
import { host } from '../../host/host.ts';
import { perform } from '../../shell/commands.ts';
import { useBookSource } from '../../state/book-deals.ts';
import type { Book } from '../../state/documents.ts';
import { useToday } from '../../state/market.ts';
import { useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';

const MARKETS = { own: "Each deal file's own", today: "Today's" };

const POSITIONS: GridSpec = {
  title: 'Holdings',
  noun: 'position',
  path: ['positions'],
  limit: 20_000,
  required: true,
  columns: [
    { label: 'Deal file', spellings: 'deal file path', field: ['deal'], width: 30, codec: TEXT },
    { label: 'Class', spellings: 'tranche cusip name', field: ['name'], width: 12, codec: TEXT },
    { label: 'Current face', spellings: 'face', field: ['face'], width: 14 },
    { label: 'Original face', field: ['originalFace'], width: 14 },
    { label: 'Price', field: ['price'], width: 10, codec: PRICE, placeholder: 'Model' },
  ],
  newRow: ({ positions }: Book) => compact({ deal: positions.at(-1)?.deal }),
};

export function BookScreen(): ReactElement {
  const [which, setWhich] = useOption('book market', 'own');
  const [source, today] = [useBookSource(), useToday()];
  const market = which === 'today' ? today && marketIn(today) : undefined;
  const job = useJob('book', 'book', source && (market || which === 'own') ? { ...source, market } : undefined, true);
  const open = (
    <button type="button" onClick={() => perform('open')}>
      Open positions…
    </button>
  );
  return (
    <JobScreen job={job} apart tabs={open}>
      <Grid spec={POSITIONS}>
        <div className="fields">
          <Choice label="Market" wide value={which} choices={MARKETS} onChange={setWhich} />
        </div>
        <p className="note">
          Press Add to book on any class, or paste a table. Give a current face, or an original face to be multiplied by
          the factor. In messages, row 2 is the first position.
          {!host.desktop && ' In a browser, open the book and its deal files together.'}
        </p>
      </Grid>
      {which === 'today' && !today && <p className="message error">Today's market has an error. Mend it in Market.</p>}
    </JobScreen>
  );
}
