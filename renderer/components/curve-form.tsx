import type { ReactElement } from 'react';
import { useContext } from 'react';
import { MOST_CURVE_POINTS } from '../../app/deal/schema.ts';
import { CURVE_TYPES, type CurveSpec } from '../../engine/market/bootstrap.ts';
import { amend, DocumentKind, useValue } from '../state/documents.ts';
import { beginImport } from '../state/navigation.ts';
import { withValue } from '../state/paths.ts';
import { DATE, NAME } from './codecs.ts';
import { Choice, labelsOf, Panel } from './controls.tsx';
import { Field, Message, useSetter, useSwitcher } from './field.tsx';
import { Grid } from './grid.tsx';
import type { GridSpec } from './grid-spec.ts';

const TYPES = { flat: 'Flat (continuous)', ...labelsOf(CURVE_TYPES) };
const USUAL_TENORS = ['3M', '1Y', '2Y', '5Y', '10Y', '30Y'];

const CURVE_GRID: GridSpec = {
  title: 'Curve points',
  required: true,
  noun: 'point',
  path: ['curve', 'points'],
  limit: MOST_CURVE_POINTS,
  columns: [
    { label: 'Tenor', spellings: 'term maturity', field: ['tenor'], width: 1, codec: NAME },
    { label: 'Rate (%)', spellings: 'yield mid', field: ['ratePct'], width: 1 },
  ],
  newRow: () => ({}),
};

function retyped(curve: CurveSpec | undefined, type: string): object {
  const ratePct = (curve?.type === 'flat' ? curve.ratePct : curve?.points.at(-1)?.ratePct) ?? 4;
  const dated = curve?.date ? { type, date: curve.date } : { type };
  if (type === 'flat') return { ...dated, ratePct };
  return {
    ...dated,
    points: curve && curve.type !== 'flat' ? curve.points : USUAL_TENORS.map((tenor) => ({ tenor, ratePct })),
  };
}

/** The curve's kind and date. Its points are a grid of their own. */
export function CurveForm({ importable }: { importable?: boolean }): ReactElement {
  const kind = useContext(DocumentKind);
  const curve = useValue<CurveSpec | undefined>(['curve']);
  const switchTo = useSwitcher(['curve'], curve?.type === 'flat' ? 'flat' : 'points');
  const set = useSetter();
  function retype(type: string): void {
    if (curve && (type === 'flat') === (curve.type === 'flat')) set(['curve', 'type'], type);
    else {
      switchTo(type === 'flat' ? 'flat' : 'points', retyped(curve, type));
      amend(kind, (data) => withValue(data, ['curve', 'type'], type));
    }
  }
  return (
    <Panel
      title="Curve"
      tools={
        importable && (
          <button type="button" onClick={() => beginImport('curve')}>
            Import curve…
          </button>
        )
      }
    >
      <div className="fields">
        <Choice label="Curve type" wide value={curve?.type ?? ''} choices={TYPES} onChange={retype} />
        {curve && <Field label="Curve date" path={['curve', 'date']} codec={DATE} placeholder="YYYY-MM-DD" />}
        {curve?.type === 'flat' && <Field label="Flat rate (%)" path={['curve', 'ratePct']} />}
      </div>
      <Message path={['curve']} />
    </Panel>
  );
}

export function CurvePoints(): ReactElement | null {
  return useValue(['curve', 'points']) ? <Grid spec={CURVE_GRID} /> : null;
}
