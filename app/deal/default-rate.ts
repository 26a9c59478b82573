// A default rate that is given in place of a deal's own.

import { InputError } from '../../engine/errors.ts';
import { withDefaultSpeed } from '../../engine/mortgage/collateral/defaults.ts';
import { DEFAULT_SPEEDS, type Deal } from './schema.ts';

export interface DefaultRate {
  cdr?: number;
  sda?: number;
}

export const defaultRateShape = { cdr: DEFAULT_SPEEDS.cdr.optional(), sda: DEFAULT_SPEEDS.sda.optional() };

export function withDefaultRate(deal: Deal, { cdr, sda }: DefaultRate): Deal {
  if (cdr !== undefined && sda !== undefined) throw new InputError('Give --cdr or --sda, not both.');
  const speed = cdr ?? sda;
  return speed === undefined
    ? deal
    : { ...deal, defaults: withDefaultSpeed(deal.defaults, cdr === undefined ? 'sda' : 'cdr', speed) };
}

/** For a deal as it was before the rate was given. */
export function defaultRateWarnings({ defaults }: Pick<Deal, 'defaults'>, { cdr, sda }: DefaultRate): string[] {
  return defaults || (cdr ?? sda) === undefined
    ? []
    : ['The deal gives no severity or lag, so defaulted loans are bought out at par at once.'];
}
