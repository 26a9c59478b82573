// Checks on a deal's collateral groups, and on what is made of what.
import { type DealTerms, type Exchangeable, totalBalance } from '../../engine/mortgage/deal.ts';
import { accruingIn, ledgerOf, poolsOf } from '../../engine/mortgage/structure/ledger.ts';
import { reachWithin } from '../../engine/mortgage/structure/rules.ts';
import { sum } from '../../engine/numerics/arrays.ts';
import { circleIn, type Issue, issueIf, type Path, quoted, suggestion } from '../issues.ts';
import { money } from '../report/format.ts';
import { payableNames } from './check-rules.ts';

/** Every name that stands for a balance. */
export function namesWithBalances(deal: DealTerms): string[] {
  const { collateralGroups = [], exchangeables = [] } = deal;
  const others = [...collateralGroups, ...exchangeables.filter(({ notional }) => !notional)];
  return [...payableNames(deal), ...others.map(({ name }) => name), 'collateral'];
}

export function sharesIssues(
  shares: Record<string, number> | undefined,
  path: Path,
  known: string[],
  kind: string,
): Issue[] {
  const unknown = Object.keys(shares ?? {})
    .slice(0, 300)
    .filter((name) => !known.includes(name));
  return [
    ...issueIf(shares && !Object.keys(shares).length, path, `is empty. Name ${kind}, as in {"A": 50}.`),
    ...unknown.map((name) => ({ path, message: `${quoted(name)} is not ${kind}. ${suggestion(name, known)}` })),
  ];
}

export function membershipIssues(deal: DealTerms): Issue[] {
  const { collateral, collateralGroups = [], tranches = [], exchangeables = [] } = deal;
  const pools = collateralGroups.map(({ name }) => name);
  const classes = [...tranches, ...exchangeables].map(({ name }) => name);
  const lineIssues = collateral.flatMap(({ name, group }, i): Issue[] => {
    if (group === undefined ? !pools.length : pools.includes(group)) return [];
    const remedy = suggestion(group ?? '?', pools) || 'Add it to collateralGroups, or remove the field.';
    const fault =
      group === undefined
        ? `is missing: line ${name || i + 1} needs its collateral group.`
        : `${quoted(group)} is not a collateral group.`;
    return [{ path: ['collateral', i, 'group'], message: `${fault} ${remedy}` }];
  });
  return [
    ...lineIssues,
    ...issueIf(
      pools.length && deal.principal !== undefined,
      ['principal'],
      'has no place beside collateralGroups. Move it into its group.',
    ),
    ...issueIf(
      pools.length && deal.sinceIssue,
      ['sinceIssue'],
      'has no place beside collateralGroups. Move it into its group.',
    ),
    ...issueIf(
      pools.length && collateralGroups.every(({ underlying }) => underlying),
      ['collateralGroups'],
      "are all underlying. Add a group of the trust's own.",
    ),
    ...collateralGroups.flatMap(({ assets }, i) =>
      sharesIssues(assets, ['collateralGroups', i, 'assets'], classes, 'a class'),
    ),
    ...exchangeables.flatMap(({ from }, i) => sharesIssues(from, ['exchangeables', i, 'from'], classes, 'a class')),
  ];
}

export function circleIssues(deal: DealTerms): Issue[] {
  const { collateralGroups = [], exchangeables = [], tranches = [] } = deal;
  const reach = reachWithin(deal.groups);
  const links = new Map<string, string[]>([
    ['collateral', collateralGroups.map(({ name }) => name)],
    ...(deal.groups ?? []).map(({ name }): [string, string[]] => [name, reach(name).classes]),
    ...[...tranches, ...exchangeables].map((bond): [string, string[]] => [
      bond.name,
      Object.keys({ ...bond.notional, ...(bond as Exchangeable).from }),
    ]),
    ...collateralGroups.map(({ name, assets = {} }): [string, string[]] => [name, Object.keys(assets)]),
    ...poolsOf(deal).flatMap(({ name, classes }) => classes.map((each): [string, string[]] => [each.name, [name]])),
  ]);
  const circle = circleIn([...links.keys()], (name) => links.get(name) ?? []);
  if (!circle) return [];
  const [pool, exchangeable] = [collateralGroups, exchangeables].map((items) =>
    items.findIndex(({ name }) => circle.includes(name)),
  );
  const path = pool < 0 ? ['exchangeables', exchangeable, 'from'] : ['collateralGroups', pool, 'assets'];
  return [
    { path, message: `these are made of one another in a circle: ${circle.join(' → ')}. Remove one of those links.` },
  ];
}

/** For a deal whose rules and names are sound, and make no circle. */
export function poolIssues(deal: DealTerms): Issue[] {
  const ledger = ledgerOf(deal);
  const held = (asset: string): number => sum(ledger.pools.map(({ assets }) => assets?.[asset] ?? 0));
  return ledger.pools.flatMap(({ name, classes, principal, lines, assets = {}, sinceIssue }, i) => {
    const path = ['collateralGroups', i];
    const [due, pooled] = [totalBalance(classes), ledger.face(name)];
    const whose = name === 'collateral' ? 'the' : `${name}'s`;
    const accruing = Object.keys(assets)
      .map((asset) => accruingIn(ledger, asset))
      .find(Boolean);
    const overheld = Object.keys(assets).find((asset) => held(asset) > 100 + 1e-6);
    return [
      ...issueIf(
        (principal !== undefined || (name === 'collateral' && deal.tranches?.length)) &&
          Math.abs(due - pooled) > 1 + 1e-15 * pooled,
        ['tranches'],
        `${whose} balances add up to ${money(due, 2)}, and ${name === 'collateral' ? 'the' : 'its'} collateral's to ${money(pooled, 2)}. ${due > pooled ? 'Take' : 'Add'} ${money(Math.abs(due - pooled), 2)} ${due > pooled ? 'from' : 'to'} the classes.`,
      ),
      ...issueIf(
        !lines.length && !Object.keys(assets).length && !classes.length && !sinceIssue?.paidOffBalance,
        [...path, 'name'],
        `${name} has no collateral lines and no assets. Give it some, or remove it.`,
      ),
      ...issueIf(
        accruing && principal !== undefined,
        [...path, 'assets'],
        `${accruing} is a Z bond: while it accrues, its balance grows and it pays no cash, so ${name}'s classes could not be paid their interest. Hold it in a group with no principal rule, or as an exchangeable.`,
      ),
      ...issueIf(
        overheld,
        [...path, 'assets'],
        `the groups hold more than 100% of ${overheld} between them. Lower the shares.`,
      ),
    ];
  });
}
