// Treasuries, swaps and futures, on the book's one curve.

import { InputError } from '../../../../engine/errors.ts';
import { prepareBasket } from '../../../../engine/futures/delivery.ts';
import { futuresPricesOn } from '../../../../engine/futures/risk.ts';
import type { Curve } from '../../../../engine/market/curve.ts';
import { yearsBetween } from '../../../../engine/market/dates.ts';
import { type Swap, swapAsPayments } from '../../../../engine/market/swap.ts';
import {
  bondOn,
  priceFromStreetYield,
  streetYieldFromPrice,
  type Treasury,
} from '../../../../engine/market/treasury.ts';
import { benchmarkPct } from '../../../../engine/mortgage/analytics/quotes.ts';
import { scenarioKey, shiftOf } from '../../../../engine/mortgage/analytics/scenarios.ts';
import { presentValue } from '../../../../engine/mortgage/analytics/yield.ts';
import { range } from '../../../../engine/numerics/arrays.ts';
import { DEFAULTS } from '../../../../engine/sampling/settings.ts';
import type { Security } from '../../../book/security.ts';
import { hashOf } from '../../../report/hash.ts';
import type { Context } from '../../job.ts';
import { curveIn, type SecurityRun, type Statics, type Valuing } from './run.ts';

/** Payments that are the same on every path, for each unit of face. */
function certainRun(
  terms: SecurityRun['terms'],
  payments: [years: number, amount: number][],
  curve: Curve,
  { settings }: Valuing,
): SecurityRun {
  const places = range((settings.replicates ?? DEFAULTS.replicates) + 1);
  const nodes = Float64Array.from(payments, ([years]) => years);
  const cash = Float64Array.from(payments, ([years, amount]) => amount * Math.exp(curve(years)));
  return {
    terms,
    expected: { nodes, cash: places.map(() => cash), noise: places.map(() => 0) },
    lifeIn: () => nodes[nodes.length - 1],
    changesAt: (oas) => (scenario) => {
      const shift = shiftOf(scenario);
      const gains = cash.map((amount, k) => amount * Math.expm1(-shift(nodes[k]) * nodes[k]));
      const change = presentValue(gains, nodes, oas[oas.length - 1]);
      return places.map(() => change);
    },
  };
}

export function treasuryRun(bond: Treasury, curve: Curve, valuing: Valuing): SecurityRun {
  const on = bondOn(bond, valuing.asOf);
  const payments = on.payments.map(([date, amount]): [number, number] => [
    Math.max(1 / 360, yearsBetween(valuing.asOf, date)),
    amount / 100,
  ]);
  const [averageLife] = payments[payments.length - 1];
  const statics: Statics = {
    averageLife,
    curve,
    yieldAt: (price) => streetYieldFromPrice(on, price),
    priceAt(kind, quote) {
      if (kind === 'discountMarginBp') throw new InputError('A Treasury has no discount margin. Quote it another way.');
      if (kind === 'zSpreadBp')
        return 100 * presentValue(run.expected.cash[0], run.expected.nodes, quote / 1e4) - on.accrued;
      return priceFromStreetYield(on, kind === 'yieldPct' ? quote : benchmarkPct(curve, averageLife) + quote / 100);
    },
  };
  const run = certainRun({ name: 'The Treasury', face: 1, accrued: on.accrued / 100 }, payments, curve, valuing);
  return { ...run, statics };
}

export function swapRun(swap: Swap, curve: Curve, valuing: Valuing): SecurityRun {
  return certainRun({ name: 'The swap', face: 1, accrued: 0 }, swapAsPayments(swap), curve, valuing);
}

/** Its "value" is its price, which is settled every day, so only the changes in it are money. */
export async function futureRun(
  { contract, spreads, valuedOn }: Security & { kind: 'future' },
  curve: Curve,
  valuing: Valuing,
  context: Context<never>,
): Promise<SecurityRun> {
  const { market, moved, settings, scenarios } = valuing;
  const asOf = valuedOn ?? valuing.asOf;
  if (contract.delivery <= asOf)
    throw new InputError(`The contract was delivered on ${contract.delivery}, by the book's date. Hold a later one.`);
  const key = `future ${hashOf([contract, spreads, asOf, market.curve, market.rateModel, moved, settings.seed, settings.replicates])}`;
  const prices = (context.kept?.(key, () => ({ run: new Map() })).run ?? new Map()) as Map<string, number[]>;
  const lacking = [undefined, ...scenarios].filter((each) => !prices.has(each ? scenarioKey(each) : ''));
  const basket = lacking.length
    ? prepareBasket(
        { ...contract, valuation: asOf, repoPct: undefined },
        contract.bonds.map(() => undefined),
        { curve, spreads },
      )
    : undefined;
  for (const scenario of lacking)
    if (basket)
      prices.set(
        scenario ? scenarioKey(scenario) : '',
        await futuresPricesOn(basket, curveIn(curve, scenario), settings, context),
      );
  const base = prices.get('') as number[];
  return {
    terms: { name: 'The future', face: 1, accrued: 0 },
    expected: {
      nodes: Float64Array.of(0),
      cash: base.map((price) => Float64Array.of(price / 100)),
      noise: base.map(() => 0),
    },
    lifeIn: () => undefined,
    changesAt: () => (scenario) =>
      base.map((price, r) => ((prices.get(scenarioKey(scenario))?.[r] ?? Number.NaN) - price) / 100),
  };
}
