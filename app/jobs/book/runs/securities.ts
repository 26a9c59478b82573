// Runs a book's securities, each kind in its own way.

import { InputError } from '../../../../engine/errors.ts';
import { curveOf } from '../../../../engine/mortgage/analytics/market.ts';
import type { PassThroughPool } from '../../../../engine/mortgage/pools/pool.ts';
import { breathe } from '../../../../engine/sampling/executor.ts';
import type { Security } from '../../../book/security.ts';
import type { Deal } from '../../../deal/schema.ts';
import { curveFitWarnings } from '../../../deal/warnings.ts';
import type { Context } from '../../job.ts';
import { orRefusal } from '../book-deals.ts';
import { NO_MARKET } from '../open-book.ts';
import { runClasses } from './classes.ts';
import { futureRun, swapRun, treasuryRun } from './hedges.ts';
import { runPools } from './pools.ts';
import { curveIn, type Ran, type SecurityRun, type Valuing } from './run.ts';

/** A deal takes about as long as this many pools, and the pools' anchors as long as ten deals. */
const DEAL_WORK = 30;

export const poolOf = (security: Security | undefined): PassThroughPool[] =>
  security && 'pool' in security ? [security.pool] : [];

/** By deal, the places of its classes. */
export function classesByDeal(securities: (Security | undefined)[]): Map<Deal, number[]> {
  const places = new Map<Deal, number[]>();
  for (const [place, each] of securities.entries())
    if (each?.kind === 'class' && !places.get(each.deal)?.push(place)) places.set(each.deal, [place]);
  return places;
}

async function onTheCurve(
  security: Security,
  valuing: Valuing,
  context: Context<never>,
): Promise<SecurityRun | string> {
  const curve = curveIn(curveOf(valuing.market) as NonNullable<ReturnType<typeof curveOf>>, valuing.moved);
  try {
    if (security.kind === 'future') return await futureRun(security, curve, valuing, context);
    return security.kind === 'bond'
      ? treasuryRun(security.bond, curve, valuing)
      : swapRun((security as Security & { kind: 'swap' }).swap, curve, valuing);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A place with no security gets an empty reason. */
export async function runSecurities(
  securities: (Security | undefined)[],
  valuing: Valuing,
  context: Context<never>,
): Promise<Required<Ran>> {
  const placesOf = (...kinds: Security['kind'][]): number[] =>
    [...securities.keys()].filter((place) => kinds.includes(securities[place]?.kind as Security['kind']));
  const [pools, others, deals] = [
    placesOf('pool', 'tba'),
    placesOf('bond', 'swap', 'future'),
    classesByDeal(securities),
  ];
  if ((pools.length || others.length) && !curveOf(valuing.market)) throw new InputError(NO_MARKET);
  const poolWork = pools.length && pools.length + 10 * DEAL_WORK;
  const [whole, all] = [
    poolWork + DEAL_WORK * deals.size,
    { runs: securities.map(() => '') as Ran['runs'], warnings: [] as string[], deals: [] as NonNullable<Ran['deals']> },
  ];
  const methods = new Set<string>();
  let done = 0;
  async function take(
    places: number[],
    work: number,
    prefix: string,
    run: (within: Context<never>) => Promise<Ran | string>,
  ): Promise<void> {
    const ran = await run({
      ...context,
      progress: (share, label) => context.progress((done + share * work) / whole, label),
    });
    done += work;
    for (const [i, place] of places.entries()) all.runs[place] = typeof ran === 'string' ? ran : ran.runs[i];
    if (typeof ran === 'string') return;
    all.warnings.push(...ran.warnings.map((warning) => prefix + warning));
    all.deals.push(...(ran.deals ?? []));
    if (ran.method) methods.add(ran.method);
  }
  if (pools.length) await take(pools, poolWork, '', (within) => runPools(securities.flatMap(poolOf), valuing, within));
  for (const [deal, places] of deals) {
    const held = places.map((place) => securities[place] as Security & { kind: 'class' });
    const [{ file }] = held;
    await take(places, DEAL_WORK, `${file}: `, (within) =>
      orRefusal(file, () =>
        runClasses(
          deal,
          file,
          held.map(({ name }) => name),
          valuing,
          within,
        ),
      ),
    );
  }
  for (const place of others) {
    all.runs[place] = await onTheCurve(securities[place] as Security, valuing, context);
    await breathe(context.signal);
  }
  const { curve } = valuing.market;
  if (others.length && !pools.length && curve)
    all.warnings.push(...curveFitWarnings(curve, valuing.asOf, 0, "the book's date", 'book'));
  return { ...all, method: [...methods].join(', ') };
}
