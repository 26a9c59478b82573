// A place in a document, in words.

import type { Path } from '../../app/issues.ts';

const WORDS: Record<string, string> = {
  tranches: 'class',
  collateral: 'collateral line',
  groups: 'schedule group',
  collateralGroups: 'collateral group',
  exchangeables: 'exchangeable',
  points: 'point',
  bonds: 'bond',
  forwards: 'forward',
  positions: 'position',
  prices: 'price',
  quotes: 'quote',
  wac: 'WAC',
  wam: 'WAM',
  cusip: 'CUSIP',
};

function wordFor(step: string): string {
  const bare = step.replace(/(Pct|Months)$/, '');
  return Object.hasOwn(WORDS, bare)
    ? WORDS[bare]
    : bare.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function pathInWords(path: Path): string {
  return path
    .map((step, i) => (typeof step === 'number' ? ` ${step + 1}` : `${i ? ', ' : ''}${wordFor(step)}`))
    .join('');
}

/** The deepest place that holds all the difference between two values, or the first such place at the top. */
export function pathOfChange(before: unknown, after: unknown, isTop = true): Path {
  const [a, b] = [before ?? {}, after ?? {}] as Record<string, unknown>[];
  if (typeof a !== 'object' || typeof b !== 'object') return [];
  const differs = (key: string): boolean =>
    key !== 'format' && a[key] !== b[key] && JSON.stringify(a[key]) !== JSON.stringify(b[key]);
  const [first, second] = [...new Set([...Object.keys(a), ...Object.keys(b)])].filter(differs);
  if (first === undefined || (second !== undefined && !isTop)) return [];
  const isList = Array.isArray(a) || Array.isArray(b);
  return [
    isList ? Number(first) : first,
    ...(isList && !(first in a && first in b) ? [] : pathOfChange(a[first], b[first], false)),
  ];
}
