// A payment rule as a tree. Each node is a class or group, a schedule, or a list of further rules.
import { createContext, memo, type ReactElement, useContext } from 'react';
import type { Path } from '../../app/issues.ts';
import type { Rule } from '../../engine/mortgage/deal.ts';
import { branchesOf, nameIn } from '../../engine/mortgage/structure/rules.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { IconButton, Select } from '../components/controls.tsx';
import { Input, Message, useMessage, useSetter } from '../components/field.tsx';
import { useValue } from '../state/documents.ts';
import { moved } from '../state/paths.ts';

const FORMS = {
  pay: 'Pay off',
  toSchedule: 'Pay to schedule',
  sequential: 'In turn',
  proRata: 'Pro rata',
  split: 'Fixed shares',
};
type Form = keyof typeof FORMS;

/** The names that rules may use. */
export const RuleNames = createContext<{ payable: string[]; scheduled: string[] }>({ payable: [], scheduled: [] });

function formOf(rule: Rule): Form {
  return typeof rule === 'string' ? 'pay' : (Object.keys(rule)[0] as Form);
}

/** The same rule in another form, with as much of it kept as that form can hold. */
function recast(rule: Rule, form: Form, scheduled: string[]): Rule {
  const branches = nameIn(rule) === undefined ? branchesOf(rule) : [rule];
  const name = (branches[0] && nameIn(branches[0])) ?? '';
  if (form === 'pay') return name;
  if (form === 'toSchedule') return { toSchedule: scheduled.includes(name) ? name : (scheduled[0] ?? '') };
  const pct = Math.floor(100 / branches.length);
  return form === 'split'
    ? { split: branches.map((to, i) => ({ pct: i ? pct : 100 - pct * (branches.length - 1), to })) }
    : ({ [form]: branches } as Rule);
}

function Branches({ path, label, split }: { path: Path; label: string; split: boolean }): ReactElement {
  const items = useValue<unknown[]>(path);
  const set = useSetter();
  return (
    <ol>
      {range(items.length).map((i) => {
        const name = `${label}, step ${i + 1}`;
        return (
          <li key={i}>
            <span className="step-tools">
              <IconButton name={`Move up ${name}`} disabled={i === 0} onClick={() => set(path, moved(items, i, i - 1))}>
                ↑
              </IconButton>
              <IconButton
                name={`Move down ${name}`}
                disabled={i === items.length - 1}
                onClick={() => set(path, moved(items, i, i + 1))}
              >
                ↓
              </IconButton>
              <IconButton
                name={`Remove ${name}`}
                disabled={items.length === 1}
                onClick={() =>
                  set(
                    path,
                    items.filter((_, j) => j !== i),
                  )
                }
              >
                ×
              </IconButton>
            </span>
            {split && (
              <span className="share">
                <Input name={`Share of ${name}`} path={[...path, i, 'pct']} />%
              </span>
            )}
            <RuleEditor at={JSON.stringify(split ? [...path, i, 'to'] : [...path, i])} label={name} />
          </li>
        );
      })}
    </ol>
  );
}

/** `at` is the rule's path as JSON, so that a node is drawn again only when its own rule changes. */
export const RuleEditor = memo(function RuleEditor({ at, label }: { at: string; label: string }): ReactElement {
  const path: Path = JSON.parse(at);
  const found = useValue<Rule | undefined>(path);
  const rule = found && typeof found === 'object' ? found : String(found ?? '');
  const { payable, scheduled } = useContext(RuleNames);
  const set = useSetter();
  const form = formOf(rule);
  const name = nameIn(rule);
  const inner = form === 'pay' ? path : [...path, form];
  const message = useMessage(inner);
  const add = (): void => set([...inner, branchesOf(rule).length], form === 'split' ? { pct: 0, to: '' } : '');
  return (
    <div className="rule">
      <div className="row">
        <Select
          name={`Form of ${label}`}
          value={form}
          choices={FORMS}
          onChange={(next) => set(path, recast(rule, next as Form, scheduled))}
        />
        {name === undefined ? (
          <button type="button" className="quiet" aria-label={`Add step to ${label}`} onClick={add}>
            Add step
          </button>
        ) : (
          <Select
            name={`Target of ${label}`}
            value={name}
            invalid={!!message}
            choices={form === 'pay' ? payable : scheduled}
            onChange={(next) => set(inner, next)}
          />
        )}
        {message && (
          <span className="field-error">
            {name === '' ? `Choose a ${form === 'pay' ? 'class or group' : 'group that has a schedule'}.` : message}
          </span>
        )}
        {form !== 'pay' && <Message path={path} />}
      </div>
      {name === undefined && <Branches path={inner} label={label} split={form === 'split'} />}
    </div>
  );
});
