// A deal's collateral, classes and rules as sections of a report, group by group.

import { type CollateralLine, inForeclosure } from '../../engine/mortgage/collateral/line.ts';
import type { Bond, DealTerms } from '../../engine/mortgage/deal.ts';
import { type Ledger, ledgerOf, type Pool } from '../../engine/mortgage/structure/ledger.ts';
import { reachWithin } from '../../engine/mortgage/structure/rules.ts';
import { couponInWords } from '../deal/words/coupon.ts';
import { kindInWords, loanInWords, ruleInWords, scheduleInWords, sharesInWords } from '../deal/words/describe.ts';
import { FLOW_KEY, flowBoxes } from './flow.ts';
import { money } from './format.ts';
import { type Facts, facts, filledTable, type Prose, type Section, type Table } from './model.ts';

export function collateralTable(lines: CollateralLine[], title = 'Collateral'): Table {
  return filledTable(title, lines, [
    ['Line', undefined, (line, i) => line.name || String(i + 1)],
    ['Balance', 2, (line) => line.balance],
    ['WAC (%)', 4, (line) => line.wacPct],
    ['Net coupon (%)', 4, (line) => line.netCouponPct],
    ['WAM (months)', 0, (line) => line.wamMonths],
    ['Age (months)', 0, (line) => line.ageMonths],
    ['Factor', 4, (line) => line.factor ?? 1],
    ['In foreclosure', 2, (line) => inForeclosure(line) || undefined],
    ['Program', undefined, (line) => line.program],
    ['Loan size', 'money', (line) => line.loanSize],
    ['SATO (%)', 2, (line) => line.satoPct],
    ['Terms', undefined, loanInWords],
  ]);
}

function classTable(title: string, bonds: Bond[], ledger: Ledger): Table {
  return filledTable(title, bonds, [
    ['Class', undefined, (bond) => bond.name],
    ['CUSIP', undefined, (bond) => bond.cusip],
    ['Original balance', 2, (bond) => bond.originalBalance],
    ['Factor', 8, ({ name, originalBalance }) => originalBalance && ledger.face(name) / originalBalance],
    ['Balance', 2, (bond) => ledger.face(bond.name)],
    ['Type', undefined, kindInWords],
    ['Coupon', undefined, (bond) => couponInWords(bond) || "Its parts' interest"],
    ['Delay (days)', 0, (bond) => bond.delayDays],
  ]);
}

function ruleFacts(
  deal: DealTerms,
  { principal, losses, classes, assets, sinceIssue = {} }: Pool,
  title: string,
): Facts {
  const reach = reachWithin(deal.groups);
  const groups = (deal.groups ?? []).filter(({ name }) => classes.some((each) => each.name === reach(name).classes[0]));
  return facts(title, [
    ['Assets', assets && sharesInWords(assets)],
    ['Lines paid off, at their original balance', !!sinceIssue.paidOffBalance && money(sinceIssue.paidOffBalance, 2)],
    [
      'Losses so far',
      !!sinceIssue.losses &&
        `${money(sinceIssue.losses, 2)}${sinceIssue.lossBasis ? ` on ${money(sinceIssue.lossBasis, 2)}` : ''}`,
    ],
    ...classes.map(({ name, accrualTo }): [string, string | false] => [
      `${name}'s accrued interest pays`,
      accrualTo !== undefined && ruleInWords(accrualTo),
    ]),
    ["The collateral's principal pays", principal !== undefined && ruleInWords(principal)],
    ['Losses write down', losses !== undefined && ruleInWords(losses)],
    ...groups.flatMap(({ name, pay, schedule }): [string, string | undefined][] => [
      [`${name} pays`, ruleInWords(pay)],
      [`${name}'s schedule`, schedule && scheduleInWords(schedule)],
    ]),
  ]);
}

function flowSection(deal: DealTerms, pool: Pool, title = 'Where principal flows'): Prose {
  return { kind: 'text', title, text: FLOW_KEY, boxes: flowBoxes(deal, pool), only: ['pdf', 'screen'] };
}

export function poolSections(deal: DealTerms): Section[] {
  const ledger = ledgerOf(deal);
  const bonds = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])];
  const across = bonds.filter(({ name }) => ledger.home(name).length !== 1);
  const sections = ledger.pools.flatMap((pool): (Section | false)[] => {
    const titled = (words: string): string =>
      pool.name === 'collateral'
        ? words
        : `${pool.name}${pool.underlying ? ' (another trust)' : ''}: ${words.toLowerCase()}`;
    const own = bonds.filter((bond) => !across.includes(bond) && ledger.home(bond.name)[0] === pool);
    const rules = ruleFacts(deal, pool, titled('Payment rules'));
    return [
      pool.lines.length > 0 && collateralTable(pool.lines, titled('Collateral')),
      own.length > 0 && classTable(titled('Classes'), own, ledger),
      pool.classes.length > 1 && flowSection(deal, pool, titled('Where principal flows')),
      rules.facts.length > 0 && rules,
    ];
  });
  return [...sections, across.length > 0 && classTable('Classes of several groups', across, ledger)].filter(
    (section) => section !== false,
  );
}
