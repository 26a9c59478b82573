// A heading as words, with its abbreviations written out and its run-together words parted.

import { type Unit, VOCABULARY } from '../vocabulary.ts';

const ABBREVIATIONS = new Map(
  Object.entries({
    adjusted: 'adj',
    amortization: 'amort amortisation amrtzn amtz',
    amount: 'amt',
    average: 'avg',
    balance: 'bal',
    beginning: 'begin beg',
    code: 'cd',
    calculated: 'calc',
    coupon: 'cpn',
    currency: 'ccy',
    current: 'cur curr',
    date: 'dt dte',
    description: 'desc descr',
    distribution: 'dist',
    ending: 'end',
    first: 'frst 1st',
    frequency: 'freq',
    guarantee: 'guaranty',
    identifier: 'id',
    initial: 'init',
    interest: 'int',
    life: 'lifetime',
    market: 'mkt',
    maturity: 'mat matr mty matures',
    maximum: 'max',
    minimum: 'min',
    months: 'mths mnths mos',
    mortgage: 'mtg',
    number: 'num nbr no',
    original: 'orig',
    payment: 'pay pmt pymt',
    percent: 'pct',
    period: 'prd',
    price: 'px',
    principal: 'prin',
    program: 'programme',
    quantity: 'qty',
    rate: 'rt',
    remaining: 'rem remng remain',
    reporting: 'report rpt',
    scheduled: 'sched',
    security: 'sec',
    sequence: 'seq',
    servicing: 'service serv svc svcg',
    term: 'trm',
    through: 'thru',
    value: 'val',
    weighted: 'wa wtd wgt',
  }).flatMap(([word, short]) => short.split(' ').map((each) => [each, word])),
);

/** Words that any heading may have, and those that one in a given unit may. */
const ANYWHERE = 'weighted average current loan mortgage security pool investor of to the in';
const BY_UNIT: Partial<Record<Unit, string>> = {
  percent: 'percent bp bps',
  months: 'months month years yrs',
  money: 'usd dollars amount value mm k 000 000s thousands millions',
  number: 'percent usd',
};
export const fillersOf = (unit: Unit): string[] => `${ANYWHERE} ${BY_UNIT[unit] ?? ''}`.trim().split(' ');

/** Brackets mostly hold units. These words count there too. */
const QUALIFIERS = new Set('original current net gross down prior previous'.split(' '));

const KNOWN = new Set([
  ...ABBREVIATIONS.keys(),
  ...Object.values(VOCABULARY).flatMap(({ words, may = '', unit }) => [
    ...`${words} ${may}`.split(/[ ,|]+/).filter(Boolean),
    ...fillersOf(unit),
  ]),
]);
const LONGEST_WORD = Math.max(...[...KNOWN].map((word) => word.length));

/** Known words that are run together, as in `CURBAL`: the fewest that make the whole. */
function parted(run: string): string[] | undefined {
  const best: (string[] | undefined)[] = [[]];
  for (let end = 1; end <= run.length; end++) {
    for (let start = Math.max(0, end - LONGEST_WORD); start < end; start++) {
      const before = best[start];
      if (before && KNOWN.has(run.slice(start, end)) && before.length + 1 < (best[end]?.length ?? run.length + 1))
        best[end] = [...before, run.slice(start, end)];
    }
  }
  return best[run.length];
}

function runsIn(text: string): string[] {
  return text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/#/g, ' number ')
    .split(/[^a-z0-9]+/)
    .filter(Boolean);
}

const inFull = (word: string): string => ABBREVIATIONS.get(word) ?? word;

export function wordsOf(heading: string): string[] {
  const brackets = /\(.*?\)|\[.*?\]/g;
  const text = heading.slice(0, 200).normalize('NFKC');
  const runs = runsIn(text.replace(brackets, ' '));
  const byRun = runs.map(parted);
  // Stray points and spaces may have cut a word up, as in `W.A.C.`.
  const words = (byRun.includes(undefined) && parted(runs.join(''))) || byRun.flatMap((own, i) => own ?? runs[i]);
  const qualifiers = runsIn(text.match(brackets)?.join(' ') ?? '').map(inFull);
  return [...words.map(inFull), ...qualifiers.filter((word) => QUALIFIERS.has(word))];
}
