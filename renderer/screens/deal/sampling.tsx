import type { ReactElement } from 'react';
import { DEFAULTS } from '../../../engine/sampling/settings.ts';
import { NAME } from '../../components/codecs.ts';
import { Panel } from '../../components/controls.tsx';
import { Field, useSetter } from '../../components/field.tsx';
import { MethodPicker } from '../../components/method-picker.tsx';

const METHOD = { ...NAME, read: (text: string) => text.trim() || undefined };

export function Sampling({ used }: { used?: string }): ReactElement {
  const set = useSetter();
  return (
    <Panel
      title="Sampling"
      tools={
        <button type="button" className="quiet" onClick={() => set(['simulation'], undefined)}>
          Reset
        </button>
      }
    >
      <div className="fields">
        <Field label="Tolerance (points)" path={['simulation', 'tolerance']} placeholder="0.0039" />
        <Field label="Path limit" path={['simulation', 'maxPaths']} placeholder="Automatic" />
        <Field label="Exactly this many paths" path={['simulation', 'paths']} />
        <Field label="Replicates" path={['simulation', 'replicates']} placeholder={String(DEFAULTS.replicates)} />
        <Field label="Seed" path={['simulation', 'seed']} placeholder={String(DEFAULTS.seed)} />
      </div>
      <Field
        label="Method"
        path={['simulation', 'method']}
        codec={METHOD}
        placeholder={`Automatic${used ? `: ${used}` : ''}`}
      />
      <MethodPicker action="Use this method" onPick={(method) => set(['simulation', 'method'], method)} />
    </Panel>
  );
}
