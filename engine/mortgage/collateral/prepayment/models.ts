import { withDefaults } from '../../../fields.ts';
import { arctangent } from './arctangent.ts';
import { cpr } from './cpr.ts';
import type { PrepaymentModel, PrepaymentSpec } from './model.ts';
import { psa } from './psa.ts';
import { richardRoll } from './richard-roll.ts';

export const PREPAYMENT_MODELS = { 'richard-roll': richardRoll, psa, cpr, arctangent } as unknown as Record<
  string,
  PrepaymentModel
>;

export function completeSpec(spec: PrepaymentSpec): PrepaymentSpec {
  return withDefaults(PREPAYMENT_MODELS[spec.type].fields, spec);
}

export function followsRates({ type }: PrepaymentSpec): boolean {
  return PREPAYMENT_MODELS[type].rates.length > 0;
}
