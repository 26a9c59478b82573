// What the prepayment model expects on forward rates, to stand beside a price.

import { shifted } from '../../../engine/market/curve.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { completeSpec } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { type ModelView, modelView } from '../../../engine/mortgage/collateral/prepayment/view.ts';
import { ledgerOf, poolsBehind } from '../../../engine/mortgage/structure/ledger.ts';
import { recent } from '../../../engine/numerics/recent.ts';
import type { Deal } from '../../deal/schema.ts';
import { type ColumnOf, filledTable, type Table } from '../../report/model.ts';

/** For one collateral group. */
export interface Projected extends Pick<ModelView, 'mortgageRatePct' | 'oneYearCprPct' | 'lifeCprPct' | 'lifePsa'> {
  name: string;
}

const remembered = recent<Projected[]>(32);

/** For the groups of loans behind the named instruments, with the curve shifted in parallel. */
export function projectedSpeeds(deal: Deal, names: string[] = ['collateral'], shiftBp = 0): Projected[] {
  const pools = poolsBehind(ledgerOf(deal), names);
  const { settlement, prepayment } = deal;
  if (!prepayment) return [];
  const key = [
    settlement,
    prepayment,
    deal.curve,
    deal.rateModel,
    shiftBp,
    pools.map(({ name, lines }) => [name, lines]),
  ];
  return remembered(JSON.stringify(key), () => {
    const [spec, base] = [completeSpec(prepayment), curveOf(deal)];
    const curve = base && shifted(base, () => shiftBp / 1e4);
    return pools
      .filter(({ lines }) => lines.length)
      .map(({ name, lines }) => {
        const { mortgageRatePct, oneYearCprPct, lifeCprPct, lifePsa } = modelView(deal, spec, curve, base, lines);
        return { name, mortgageRatePct, oneYearCprPct, lifeCprPct, lifePsa };
      });
  });
}

export function projectedColumns<Item>(of: (item: Item) => Projected | undefined): ColumnOf<Item>[] {
  return [
    ['Mortgage rate (%)', 2, (item) => of(item)?.mortgageRatePct],
    ['One-year CPR', 1, (item) => of(item)?.oneYearCprPct],
    ['Life CPR', 1, (item) => of(item)?.lifeCprPct],
    ['Life PSA', 0, (item) => of(item)?.lifePsa],
  ];
}

export function projectedTables(projected: Projected[] = []): Table[] {
  const columns: ColumnOf<Projected>[] = [
    ['Collateral', undefined, ({ name }) => (name === 'collateral' ? 'All' : name)],
    ...projectedColumns((each: Projected) => each),
  ];
  return projected.length
    ? [filledTable('Projected speeds', projected, columns, "The prepayment model's, if rates follow their forwards.")]
    : [];
}
