import type { ReactElement } from 'react';
import { EXAMPLE_LIST } from '../../../app/examples/portfolio.ts';
import { Empty } from '../../components/empty.tsx';
import { BookBasis, usePastedRows } from '../../components/positions/book-controls.tsx';
import { PositionsGrid } from '../../components/positions/positions-grid.tsx';
import { JobBar, JobMessages } from '../../components/results.tsx';
import { addRows, useBookJob } from '../../state/book.ts';
import { useDocuments } from '../../state/documents.ts';
import { openChosen, show } from '../../state/files.ts';
import { reporting } from '../../state/session.ts';

export function BidsScreen(): ReactElement {
  const [job, isEmpty] = [useBookJob('bids'), useDocuments(({ bids }) => !bids.data.positions.length)];
  usePastedRows('bids');
  if (isEmpty)
    return (
      <Empty
        title="Paste a list, and it is ranked by OAS"
        text="Copy it from an e-mail or a spreadsheet, and paste it anywhere on this screen. A line has a size, a CUSIP or a description, and a quote."
        actions={{
          'Open a list…': () => reporting(openChosen('bids')),
          'Try an example': () => show('bids', EXAMPLE_LIST),
          'Type a row': () => addRows('bids', [{}], 'adding a row'),
        }}
      >
        <pre>{'5mm    FNCL 5.5 Jan     98-20\n2.5mm  3132DWAW3        +125\n10mm   T 4.25 11/15/34  4.58%'}</pre>
      </Empty>
    );
  return (
    <div className="filled">
      <JobBar job={job} />
      <JobMessages job={job} />
      <PositionsGrid kind="bids" job={job}>
        <BookBasis kind="bids" />
      </PositionsGrid>
    </div>
  );
}
