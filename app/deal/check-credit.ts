// Checks on a deal's loan terms, and on where its losses go.

import { takesLosses } from '../../engine/mortgage/collateral/defaults.ts';
import { inForeclosure } from '../../engine/mortgage/collateral/line.ts';
import { HIGHEST_RATE_PCT } from '../../engine/mortgage/collateral/note-rate.ts';
import type { DealTerms, Rule } from '../../engine/mortgage/deal.ts';
import { ledgerOf } from '../../engine/mortgage/structure/ledger.ts';
import { branchesOf, reachWithin } from '../../engine/mortgage/structure/rules.ts';
import { type Issue, issueIf } from '../issues.ts';
import { money } from '../report/format.ts';

function foreclosureIssues({ collateral, defaults }: DealTerms): Issue[] {
  return collateral.flatMap((line, i) => {
    const path = ['collateral', i, 'foreclosures'];
    const last = Math.max(0, ...(line.foreclosures ?? []).map(({ month }) => month));
    return [
      ...issueIf(
        last > (defaults?.lagMonths ?? 0),
        defaults ? ['defaults', 'lagMonths'] : path,
        `line ${line.name || i + 1} has loans in foreclosure for ${last} more months, so the deal needs defaults with a lag of at least ${last}. Give that, or remove the line's foreclosures.`,
      ),
      ...issueIf(
        last > line.wamMonths,
        ['collateral', i, 'wamMonths'],
        `is less than the ${last} months that its foreclosures have left. Raise it.`,
      ),
      ...issueIf(
        inForeclosure(line) > line.balance + 0.005,
        ['collateral', i, 'balance'],
        `is less than the ${money(inForeclosure(line), 2)} that the line has in foreclosure, which is part of it. Raise it.`,
      ),
    ];
  });
}

export function loanIssues(deal: DealTerms): Issue[] {
  return [...termIssues(deal), ...foreclosureIssues(deal)];
}

function termIssues({ collateral }: DealTerms): Issue[] {
  return collateral.flatMap(
    ({ wacPct, wamMonths, amortisationMonths = wamMonths, interestOnlyMonths = 0, adjustable }, i) => {
      const { capPct = HIGHEST_RATE_PCT, floorPct = 0 } = adjustable ?? {};
      const cap = ['collateral', i, 'adjustable', 'capPct'];
      return [
        ...issueIf(
          amortisationMonths < wamMonths,
          ['collateral', i, 'amortisationMonths'],
          `${amortisationMonths} is less than the WAM of ${wamMonths}. Raise it, or leave it out for a loan with no balloon.`,
        ),
        ...issueIf(
          interestOnlyMonths > wamMonths,
          ['collateral', i, 'interestOnlyMonths'],
          `${interestOnlyMonths} is more than the WAM of ${wamMonths}. Give the months that are left.`,
        ),
        ...issueIf(
          capPct < floorPct,
          cap,
          `the cap of ${capPct}% is below the floor of ${floorPct}%. Raise the cap, or lower the floor.`,
        ),
        ...issueIf(
          capPct >= floorPct && capPct < wacPct,
          cap,
          `the cap of ${capPct}% is below today's rate of ${wacPct}%. Give the highest rate itself, not the most that it can rise.`,
        ),
      ];
    },
  );
}

/** For a deal whose rules and names are sound. */
export function lossIssues(deal: DealTerms): Issue[] {
  const { groups = [], collateralGroups = [] } = deal;
  const [reach, ledger] = [reachWithin(groups), ledgerOf(deal)];
  const within = (rule: Rule): Rule[] => [
    rule,
    ...[...branchesOf(rule), ...groups.filter(({ name }) => name === rule).map(({ pay }) => pay)].flatMap(within),
  ];
  if (collateralGroups.length && deal.losses !== undefined)
    return [{ path: ['losses'], message: 'has no place beside collateralGroups. Move it into its group.' }];
  return ledger.pools.flatMap(({ name, losses, classes }, i): Issue[] => {
    const path = collateralGroups.length ? ['collateralGroups', i, 'losses'] : ['losses'];
    const names = classes.map((each) => each.name);
    if (losses === undefined)
      return issueIf(
        takesLosses(deal) && names.length,
        path,
        `is missing, so no class can take the losses of a ${deal.defaults?.severityPct}% severity. Name the classes in the order that they are written down, such as ${names.toReversed().slice(0, 3).join(', then ')}.`,
      );
    const isOwn = (each: string): boolean => ledger.home(each).every((pool) => pool.name === name);
    const stray = reach(losses).classes.find((each) => !isOwn(each));
    const left = names.filter((each) => !reach(losses).retired.has(each));
    if (stray)
      return [
        {
          path,
          message: `${stray} is not paid by ${name} alone, so it cannot take its losses. Remove it from this rule.`,
        },
      ];
    if (within(losses).some((rule) => typeof rule === 'object' && ('toSchedule' in rule || 'shifting' in rule)))
      return [{ path, message: 'cannot follow a schedule or shifting interest. Name the classes themselves.' }];
    return issueIf(
      left.length,
      path,
      `leaves out ${left.join(', ')}, so no class could take the last of the losses. Add ${left.length > 1 ? 'them' : 'it'} at the end.`,
    );
  });
}
