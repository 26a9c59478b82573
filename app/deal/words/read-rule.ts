// Reads a payment rule as a prospectus words it. What could mean two things is refused, never guessed.

import { LIMITS } from '../../../engine/limits.ts';
import type { Condition, Rule } from '../../../engine/mortgage/deal.ts';
import { money, plain } from '../../report/format.ts';
import { type Token, tokensOf, Unread } from './rule-tokens.ts';

const LONGEST_RULE = 20_000;
const SHARE_ROUNDING = 1.1e-4;

const CONDITION_FIELDS: Record<string, keyof Condition> = {
  loss: 'cumulativeLossPctAbove',
  factor: 'factorBelow',
  month: 'monthAfter',
};

function inSequence(steps: Rule[]): Rule {
  return steps.length > 1 ? { sequential: steps } : steps[0];
}

/** It throws an `Unread` that says where the trouble is. */
export function readRule(text: string, names: string[]): Rule {
  if (text.length > LONGEST_RULE)
    throw new Unread(
      `A rule may have up to ${money(LONGEST_RULE)} characters. Put some of it in groups.`,
      LONGEST_RULE,
      1,
    );
  const tokens = tokensOf(text, names);
  let [place, depth] = [0, 0];
  /** The numbered lists that are open, and the ordinal that each awaits. */
  const lists: { style: string; awaits: number }[] = [];

  const refuse = (message: string, { at, text: found } = tokens[place]): never => {
    throw new Unread(message, at, found.length);
  };
  /** The place of the next token that is not of these kinds. */
  const past = (...kinds: Token['kind'][]): number => {
    let at = place;
    while (kinds.includes(tokens[at].kind)) at++;
    return at;
  };
  /** Takes a token of a kind, if it comes next after any of the `skipped`. */
  function take(kind: Token['kind'], ...skipped: Token['kind'][]): Token | undefined {
    const at = past(...skipped);
    if (tokens[at].kind !== kind) return undefined;
    place = at + 1;
    return tokens[at];
  }

  function target(): Rule {
    const name = take('name');
    if (name) return take('schedule', 'comma') ? { toSchedule: name.word } : name.word;
    const opened =
      take('open') ??
      refuse(
        `A class or a group is needed ${tokens[place].text ? `in place of "${tokens[place].text}"` : 'at the end'}.`,
      );
    const outer = lists.splice(0);
    const inner = steps();
    lists.push(...outer);
    return take('close', 'comma', 'stop') ? inner : refuse('This bracket is not closed.', opened);
  }

  function list(): Rule {
    const first = tokens[place];
    const before = take('inOrder') ?? take('proRata');
    const together = take('together');
    if (tokens[together ? past('comma', 'ordinal') : past('comma')].kind === 'percent' && before?.kind !== 'inOrder')
      return shares();
    if (before?.kind === 'inOrder' && tokens[past('comma')].kind === 'ordinal') return numbered();
    place = past('comma');
    const targets = [target()];
    while (['name', 'open'].includes(tokens[past('comma', 'and')].kind) && past('comma', 'and') > place) {
      place = past('comma', 'and');
      targets.push(target());
    }
    const after = take('inOrder', 'comma') ?? take('proRata', 'comma');
    const manners = new Set([before?.kind, after?.kind, together && 'proRata'].filter(Boolean));
    if (manners.size > 1) refuse('These cannot be paid both in order and pro rata. Say which.', first);
    if (targets.length === 1) return targets[0];
    if (!manners.size) refuse('Say how these are paid: add "in that order" or "pro rata".', first);
    return manners.has('proRata') ? { proRata: targets } : { sequential: targets };
  }

  function shares(): Rule {
    const split: { pct: number; to: Rule }[] = [];
    const first = tokens[past('comma')];
    for (let total = 0; total < 100 - SHARE_ROUNDING; ) {
      const share =
        take('percent', 'comma', 'and', 'stop', 'ordinal') ??
        refuse(`These shares add up to ${plain(total)}%. Make them add up to 100.`, first);
      total += share.value;
      if (total > 100 + SHARE_ROUNDING)
        refuse(`With this share they add up to ${plain(total)}%. Make them add up to 100.`, share);
      const last = total >= 100 - SHARE_ROUNDING;
      const branch = [step()];
      while (!last && take('next', 'comma')) branch.push(step());
      split.push({ pct: share.value, to: inSequence(branch) });
    }
    const following = tokens[past('comma')];
    if (following.kind === 'next')
      refuse(`"${following.text}" could follow the last share or all of them. Use brackets to say which.`, following);
    return { split };
  }

  function numbered(): Rule {
    const first = take('ordinal', 'comma') as Token;
    if (first.value !== 1) refuse('A numbered list must start from its first step.', first);
    const own = { style: first.word, awaits: 2 };
    const follows = (open: typeof own, { kind, word, value }: Token): boolean =>
      kind === 'ordinal' && word === open.style && value === open.awaits;
    const items: Rule[] = [];
    for (lists.push(own); ; own.awaits++) {
      const item = [step()];
      while (take('next', 'comma')) item.push(step());
      items.push(inSequence(item));
      const at = past('comma', 'stop', 'and');
      if (!follows(own, tokens[at])) break;
      if (lists.filter((open) => follows(open, tokens[at])).length > 1)
        refuse('This step could belong to either list. Use brackets to say which.', tokens[at]);
      place = at + 1;
    }
    lists.pop();
    return inSequence(items);
  }

  function conditional(condition: Condition): Rule {
    place++;
    const pay = lastOf(step());
    return { if: { ...condition, pay, ...(take('otherwise', 'comma', 'stop') && { otherwise: lastOf(step()) }) } };
  }

  /** The end of a rule that more steps could be taken to be part of. */
  function lastOf(rule: Rule): Rule {
    const following = tokens[past('comma')];
    return following.kind === 'next'
      ? refuse(
          `"${following.text}" could follow the last branch or the whole rule. Use brackets to say which.`,
          following,
        )
      : rule;
  }

  function shifting(): Rule {
    const need = (kind: Token['kind']): Token =>
      take(kind, 'comma') ?? refuse('Write it as: shifting interest to A over (M, then B) at 100%, 70%, 0% by year.');
    const senior = target();
    need('over');
    const subordinate = target();
    need('at');
    const shiftPct = [need('percent').value];
    while (tokens[past('comma', 'and')].kind === 'percent')
      shiftPct.push((take('percent', 'comma', 'and') as Token).value);
    take('yearly');
    const gone = take('gone', 'comma');
    return { shifting: { senior, subordinate, shiftPct, ...(gone && { elapsedMonths: gone.value }) } };
  }

  function anyStep(): Rule {
    const { kind, value } = tokens[place];
    if (Object.hasOwn(CONDITION_FIELDS, kind)) return conditional({ [CONDITION_FIELDS[kind]]: value });
    return take('shifting') ? shifting() : kind === 'ordinal' ? numbered() : list();
  }

  function step(): Rule {
    if (++depth > 3 * LIMITS.ruleDepth) refuse(`Rules may be nested ${LIMITS.ruleDepth} deep. Flatten this one.`);
    place = past('comma');
    const rule = anyStep();
    depth--;
    return rule;
  }

  function steps(): Rule {
    const all = [step()];
    const goesOn = (): boolean => !['end', 'close'].includes(tokens[past('comma', 'stop', 'and')].kind);
    while (goesOn() && (take('next', 'comma', 'stop') ?? take('stop', 'comma'))) {
      place = past('and');
      all.push(step());
    }
    return inSequence(all);
  }

  const rule = steps();
  place = past('comma', 'stop');
  if (tokens[place].kind !== 'end')
    refuse(
      `"${tokens[place].text}" does not follow from what comes before it. Join steps with "then", or use brackets.`,
    );
  return rule;
}
