// What the cash flow and yield tables share: the scenarios of a run with no randomness.

import { InputError } from '../../../engine/errors.ts';
import type { Curve } from '../../../engine/market/curve.ts';
import { accruedInterest } from '../../../engine/mortgage/analytics/accrued.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import {
  completeSpec,
  followsRates,
  PREPAYMENT_MODELS,
} from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { FASTEST_PSA } from '../../../engine/mortgage/collateral/prepayment/psa.ts';
import { floats } from '../../../engine/mortgage/structure/instruments.ts';
import { atSpeeds, type Cases, type InstrumentFlows, project } from '../../../engine/mortgage/structure/projection.ts';
import { resolveStructure, type Structure } from '../../../engine/mortgage/structure/structure.ts';
import type { Deal } from '../../deal/schema.ts';
import { curveWarnings, termWarnings } from '../../deal/warnings.ts';
import { between } from '../../issues.ts';
import type { Flag } from '../job.ts';

export interface StaticRequest {
  deal: Deal;
  psa?: number[];
  cpr?: number[];
  /** A constant level for floaters' index, in percent. Without it the index follows the forward curve. */
  index?: number;
}

export const SPEEDS = { psa: between(0, FASTEST_PSA), cpr: between(0, 100) };
export const INDEX_FLAG: Flag = {
  usage: '--index <pct>',
  kind: 'number',
  help: "hold floaters' index at this level, in place of the forward curve",
};

export interface StaticRun {
  structure: Structure;
  curve?: Curve;
  labels: string[];
  /** By case, and then by instrument. */
  projections: InstrumentFlows[][];
  accrued: number[];
  warnings: string[];
}

function ownModel(deal: Deal, curve: Curve | undefined): [Cases, string[]] {
  const prepayment = deal.prepayment && completeSpec(deal.prepayment);
  if (!prepayment || (followsRates(prepayment) && !curve)) {
    throw new InputError(
      `The deal has no ${prepayment ? 'curve for its prepayment model' : 'prepayment model'}, so give a speed: psa or cpr, such as --psa 150.`,
    );
  }
  return [
    { prepayment, speeds: [1] },
    [
      `${PREPAYMENT_MODELS[deal.prepayment?.type as string].label}${followsRates(prepayment) ? ' on forward rates' : ' as in the deal'}`,
    ],
  ];
}

/** With no speeds, the one scenario is the deal's own prepayment model as rates follow their forwards. */
export function runStatic({ deal, psa, cpr, index }: StaticRequest): StaticRun {
  if (psa && cpr) throw new InputError('Give speeds as psa or as cpr, not both.');
  const structure = resolveStructure(deal);
  const curve = curveOf(deal);
  const speeds = psa ?? cpr;
  const [cases, labels] = speeds
    ? [atSpeeds(psa ? 'psa' : 'cpr', speeds), speeds.map((speed) => `${speed} ${psa ? 'PSA' : 'CPR'}`)]
    : ownModel(deal, curve);
  const indexLevels = index === undefined ? undefined : cases.speeds.map(() => index / 100);
  const blind = floats(deal) && !curve && index === undefined;
  return {
    structure,
    curve,
    labels,
    projections: project(structure.waterfall, { ...cases, curve, indexLevels }),
    accrued: accruedInterest(structure, { curve, indexLevels: indexLevels?.slice(0, 1) }),
    warnings: [
      ...termWarnings(deal),
      ...structure.warnings,
      ...curveWarnings(deal),
      ...(blind
        ? [
            "There is no curve and no index level, so floaters' interest is that of an index at 0%. Give one or the other.",
          ]
        : []),
    ],
  };
}
