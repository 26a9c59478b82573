// Labelled controls that belong to no document.

import { type ReactElement, type ReactNode, useId, useState } from 'react';
import { useSession } from '../state/session.ts';

export function Labelled({
  label,
  wide,
  children,
}: {
  label: string;
  wide?: boolean;
  children(id: string): ReactNode;
}): ReactElement {
  const id = useId();
  return (
    <div className={wide ? 'labelled wide' : 'labelled'}>
      <label htmlFor={id}>{label}</label>
      {children(id)}
    </div>
  );
}

export function labelsOf(parts: Record<string, { label: string }>): Record<string, string> {
  return Object.fromEntries(Object.entries(parts).map(([name, { label }]) => [name, label]));
}

export interface SelectProps {
  value: string;
  /** Labels by value, or a list of values that are their own labels. */
  choices: Record<string, string> | string[];
  onChange(value: string): void;
  id?: string;
  name?: string;
  invalid?: boolean;
}

/** A deal of 200 classes has hundreds of these lists, so a long one is filled only when it is reached. */
const LONG = 40;

function Select({ value, choices, onChange, id, name, invalid }: SelectProps): ReactElement {
  const [reached, setReached] = useState(false);
  const all = Array.isArray(choices)
    ? [...new Set(choices)].map((choice) => [choice, choice])
    : Object.entries(choices);
  const listed = all.length > LONG && !reached ? all.filter(([choice]) => choice === value) : all;
  const reach = (): void => setReached(true);
  return (
    <select
      id={id}
      aria-label={name}
      aria-invalid={invalid}
      value={value}
      onFocus={reach}
      onPointerEnter={reach}
      onChange={({ target }) => onChange(target.value)}
    >
      {!all.some(([choice]) => choice === value) && <option value={value}>{value || 'Choose…'}</option>}
      {listed.map(([choice, label]) => (
        <option key={choice} value={choice}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Choice({ label, wide, ...select }: SelectProps & { label: string; wide?: boolean }): ReactElement {
  return (
    <Labelled label={label} wide={wide}>
      {(id) => <Select id={id} {...select} />}
    </Labelled>
  );
}

interface EntryProps {
  label: string;
  value: string;
  placeholder?: string;
  wide?: boolean;
  onChange(text: string): void;
}

export function Entry({ label, wide, onChange, ...input }: EntryProps): ReactElement {
  return (
    <Labelled label={label} wide={wide}>
      {(id) => <input id={id} {...input} spellCheck={false} onChange={({ target }) => onChange(target.value)} />}
    </Labelled>
  );
}

export function Check({
  label,
  onChange,
  ...input
}: {
  label: string;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" {...input} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}

export function Tabs<Name extends string>({
  label,
  value,
  choices,
  onChange,
}: {
  label: string;
  value: Name;
  choices: Record<Name, string>;
  onChange(value: Name): void;
}): ReactElement {
  return (
    <fieldset className="tabs" aria-label={label}>
      {(Object.keys(choices) as Name[]).map((name) => (
        <button key={name} type="button" aria-pressed={name === value} onClick={() => onChange(name)}>
          {choices[name]}
        </button>
      ))}
    </fieldset>
  );
}

export function IconButton({
  name,
  children,
  ...button
}: {
  name: string;
  disabled?: boolean;
  onClick(): void;
  children: string;
}): ReactElement {
  return (
    <button type="button" className="icon" aria-label={name} title={name} {...button}>
      {children}
    </button>
  );
}

export function Panel({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="panel">
      <div className="panel-head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

/** The chosen instrument if it is among these, and otherwise the first. */
export function useFocus(names: string[]): string {
  const focus = useSession((session) => session.focus);
  return names.includes(focus) ? focus : (names[0] ?? '');
}

export function FocusChoice({ names }: { names: string[] }): ReactElement | null {
  const focus = useFocus(names);
  return names.length > 1 ? (
    <Choice label="Class" value={focus} choices={names} onChange={(name) => useSession.setState({ focus: name })} />
  ) : null;
}
