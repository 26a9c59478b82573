import { type ReactElement, useId } from 'react';
import type { MethodPart } from '../../../engine/sampling/options.ts';

interface Props {
  parts: Record<string, MethodPart>;
  ticked: string[];
  onChange(ticked: string[]): void;
}

/** The parts of one kind, each with what it does. Its tip is the name by which results list it. */
export function TickList({ parts, ticked, onChange }: Props): ReactElement {
  const id = useId();
  return (
    <div className="ticks">
      {Object.entries(parts).map(([name, { label, summary }]) => (
        <div key={name} title={name}>
          <input
            id={`${id}${name}`}
            type="checkbox"
            aria-describedby={`${id}${name}-summary`}
            checked={ticked.includes(name)}
            onChange={({ target }) =>
              onChange(target.checked ? [...ticked, name] : ticked.filter((each) => each !== name))
            }
          />
          <label htmlFor={`${id}${name}`}>{label}</label>
          <span id={`${id}${name}-summary`} className="note">
            {summary}
          </span>
        </div>
      ))}
    </div>
  );
}
