import { attempt } from '../../engine/errors.ts';
import { buildCurve, type CurveSpec, tenorYears } from '../../engine/market/bootstrap.ts';
import { COLLATERAL_NAMES, RESIDUAL, type Schedule, type Tranche, totalBalance } from '../../engine/mortgage/deal.ts';
import { parseMethod } from '../../engine/sampling/method.ts';
import { type Issue, type Path, quoted, refuse, suggestion } from '../issues.ts';
import { parseJson, shapeIssues } from '../json.ts';
import { money } from '../report/format.ts';
import { payableNames, ruleIssues } from './check-rules.ts';
import { type Deal, dealSchema } from './schema.ts';

const RESERVED = [...COLLATERAL_NAMES, RESIDUAL, '__proto__'];

function issueIf(wrong: unknown, path: Path, message: string): Issue[] {
  return wrong ? [{ path, message }] : [];
}

function nameIssues({ tranches = [], groups = [] }: Deal): Issue[] {
  const names = [...tranches, ...groups].map(({ name }) => name);
  return names.flatMap((name, i) => {
    const path = i < tranches.length ? ['tranches', i, 'name'] : ['groups', i - tranches.length, 'name'];
    return [
      ...issueIf(RESERVED.includes(name), path, `${quoted(name)} is reserved. Choose another name.`),
      ...issueIf(
        names.indexOf(name) < i,
        path,
        `${quoted(name)} is a duplicate: classes and groups each need a name of their own. Rename one.`,
      ),
    ];
  });
}

function trancheIssues(
  { name, balance, notional, couponPct, floater, accrualTo }: Tranche,
  path: Path,
  withBalances: string[],
): Issue[] {
  return [
    ...issueIf(
      (balance === undefined) === !notional,
      [...path, 'balance'],
      `${name} needs either a balance or a notional, and not both.`,
    ),
    ...issueIf(
      (couponPct === undefined) === !floater,
      [...path, 'couponPct'],
      `${name} needs either a couponPct or a floater, and not both. A PO has a coupon of 0.`,
    ),
    ...issueIf(
      floater && (floater.floorPct ?? 0) > (floater.capPct ?? Number.POSITIVE_INFINITY),
      [...path, 'floater', 'capPct'],
      `${name}'s cap is below its floor. Raise it.`,
    ),
    ...issueIf(
      notional && accrualTo !== undefined,
      [...path, 'accrualTo'],
      `${name} is notional, so it cannot accrue. Remove accrualTo.`,
    ),
    ...issueIf(
      notional && !Object.keys(notional).length,
      [...path, 'notional'],
      'is empty. Name a balance, as in {"A": 50}.',
    ),
    ...Object.keys(notional ?? {}).flatMap((of) =>
      withBalances.includes(of)
        ? []
        : [
            {
              path: [...path, 'notional'],
              message: `${quoted(of)} is not a class or group with a balance. ${suggestion(of, withBalances)}`,
            },
          ],
    ),
  ];
}

function scheduleIssues({ bandPsa, psa, balances, lockoutMonths, after }: Schedule, path: Path): Issue[] {
  return [
    ...issueIf(
      [bandPsa, psa, balances].filter((form) => form !== undefined).length !== 1,
      path,
      'needs exactly one of bandPsa, psa and balances.',
    ),
    ...issueIf(bandPsa && bandPsa[0] > bandPsa[1], [...path, 'bandPsa'], 'has the faster speed first. Swap them.'),
    ...issueIf(
      balances && (lockoutMonths || after?.length),
      path,
      'has typed balances, which lockoutMonths and after cannot change. Remove those two.',
    ),
  ];
}

/** An engine's refusal, which starts with the field's name, as an issue of that field. */
function refusalAt(path: Path, work: () => unknown): Issue[] {
  const outcome = attempt(work);
  return typeof outcome === 'string' ? [{ path, message: outcome.replace(/^\w+: /, '') }] : [];
}

export function curveIssues(curve: CurveSpec | undefined): Issue[] {
  if (!curve || curve.type === 'flat') return [];
  const times = curve.points.map(({ tenor }) => tenorYears(tenor));
  const repeats = times.flatMap((time, i) =>
    issueIf(
      times.findIndex((other) => Math.abs(other - time) < 1e-6) < i,
      ['curve', 'points', i, 'tenor'],
      `${curve.points[i].tenor} is given twice. Remove one.`,
    ),
  );
  return repeats.length ? repeats : refusalAt(['curve'], () => buildCurve(curve));
}

export function instrumentNames({ tranches = [] }: Deal): string[] {
  return [...tranches.map(({ name }) => name), ...COLLATERAL_NAMES];
}

function meaningIssues(deal: Deal): Issue[] {
  const { collateral, tranches = [], groups = [], simulation } = deal;
  const [classes, pooled] = [totalBalance(tranches), totalBalance(collateral)];
  const withBalances = [...payableNames(deal), 'collateral'];
  const named = nameIssues(deal);
  return [
    ...named,
    ...tranches.flatMap((tranche, i) => trancheIssues(tranche, ['tranches', i], withBalances)),
    ...issueIf(
      tranches.length && Math.abs(classes - pooled) > 1 + 1e-15 * pooled,
      ['tranches'],
      `the balances add up to ${money(classes, 2)}, and the collateral's to ${money(pooled, 2)}. ${classes > pooled ? 'Take' : 'Add'} ${money(Math.abs(classes - pooled), 2)} ${classes > pooled ? 'from' : 'to'} the classes.`,
    ),
    ...groups.flatMap(({ schedule }, i) => (schedule ? scheduleIssues(schedule, ['groups', i, 'schedule']) : [])),
    ...(named.length ? [] : ruleIssues(deal)),
    ...curveIssues(deal.curve),
    ...(simulation?.method === undefined
      ? []
      : refusalAt(['simulation', 'method'], () => parseMethod(simulation.method as string))),
    ...Object.keys(deal.prices ?? {})
      .slice(0, 300)
      .flatMap((name) =>
        [...instrumentNames(deal), RESIDUAL].includes(name)
          ? []
          : [
              {
                path: ['prices', name],
                message: `${quoted(name)} is not an instrument of this deal. ${suggestion(name, instrumentNames(deal))}`,
              },
            ],
      ),
  ];
}

/** Everything that is wrong with would-be deal data. Its meaning is checked once its shape is right. */
export function dealIssues(data: unknown): Issue[] {
  if ((data as { bonds?: unknown } | null)?.bonds)
    return [{ path: [], message: 'This is a futures contract, not a deal. Use the futures command or screen.' }];
  const issues = shapeIssues(dealSchema, data);
  return issues.length ? issues : meaningIssues(data as Deal);
}

/** The deal in a file's text. It throws an InputError that names each field at fault. */
export function parseDeal(text: string): Deal {
  const data = parseJson(text);
  refuse(dealIssues(data));
  return data as Deal;
}
