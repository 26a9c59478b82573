import { type ReactElement, useState } from 'react';
import { CONSTRUCTIONS } from '../../engine/sampling/paths/constructions.ts';
import { REDUCTIONS } from '../../engine/sampling/reductions/reductions.ts';
import { SEQUENCES } from '../../engine/sampling/sequences/sequences.ts';
import { Check, Choice, labelsOf } from './controls.tsx';

/** Spells out a method from the tables of its parts. */
export function MethodPicker({ action, onPick }: { action: string; onPick(method: string): void }): ReactElement {
  const [sequence, setSequence] = useState('sobol');
  const [construction, setConstruction] = useState('weighted-partial-pca');
  const [reductions, setReductions] = useState<string[]>([]);
  const options = Object.entries({ ...SEQUENCES[sequence].options, ...CONSTRUCTIONS[construction].options });
  return (
    <>
      <div className="fields">
        <Choice label="Sequence" value={sequence} choices={labelsOf(SEQUENCES)} onChange={setSequence} />
        <Choice
          label="Construction"
          wide
          value={construction}
          choices={labelsOf(CONSTRUCTIONS)}
          onChange={setConstruction}
        />
      </div>
      <div className="row">
        {Object.entries(REDUCTIONS).map(([name, { label }]) => (
          <Check
            key={name}
            label={label}
            checked={reductions.includes(name)}
            onChange={(on) => setReductions(on ? [...reductions, name] : reductions.filter((each) => each !== name))}
          />
        ))}
        <button type="button" onClick={() => onPick([`${sequence}:${construction}`, ...reductions].join('+'))}>
          {action}
        </button>
      </div>
      {options.length > 0 && (
        <p className="note">
          Options are typed after a part's name: {options.map(([key, { expects }]) => `@${key}= ${expects}`).join('; ')}
          .
        </p>
      )}
    </>
  );
}
