import { blackKarasinski } from './black-karasinski.ts';
import { hullWhite } from './hull-white.ts';
import type { RateModel } from './model.ts';
import { twoFactor } from './two-factor.ts';
import { vasicek } from './vasicek.ts';

export const RATE_MODELS: Record<string, RateModel> = {
  'hull-white': hullWhite,
  vasicek,
  'black-karasinski': blackKarasinski,
  'two-factor': twoFactor,
};
