import { withDefaults } from '../../../fields.ts';
import { splitDate } from '../../../market/dates.ts';
import { type DealTerms, monthsOf } from '../../deal.ts';
import { arctangent } from './arctangent.ts';
import { cpr } from './cpr.ts';
import type { PrepaymentModel, PrepaymentPlan, PrepaymentSpec } from './model.ts';
import { psa } from './psa.ts';
import { richardRoll } from './richard-roll.ts';

export const PREPAYMENT_MODELS: Record<string, PrepaymentModel> = { 'richard-roll': richardRoll, psa, cpr, arctangent };

export function planPrepayment(
  spec: PrepaymentSpec,
  deal: Pick<DealTerms, 'collateral' | 'settlement'>,
): PrepaymentPlan {
  const { fields, plan } = PREPAYMENT_MODELS[spec.type];
  return plan(withDefaults(fields, spec), monthsOf(deal.collateral), splitDate(deal.settlement).month - 1);
}
