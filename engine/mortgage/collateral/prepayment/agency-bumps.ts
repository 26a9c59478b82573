// The agency model's own risks.
import type { PrepaymentSpec } from './model.ts';

/** `up` and `down` take and give a spec with its defaults filled in. None of them moves the past. */
export interface ModelBump {
  name: 'turnover' | 'refinancing' | 'elbow' | 'mortgageSpread';
  /** It names the move up. */
  label: string;
  up(spec: PrepaymentSpec): PrepaymentSpec;
  down(spec: PrepaymentSpec): PrepaymentSpec;
}

function either(key: string, move: (value: number, sign: number) => number): Pick<ModelBump, 'up' | 'down'> {
  const towards =
    (sign: number): ModelBump['up'] =>
    (spec) => ({ ...spec, [key]: move(spec[key] as number, sign) });
  return { up: towards(1), down: towards(-1) };
}

const byATenth = (pct: number, sign: number): number => pct * (1 + sign / 10);
const byTen = (bp: number, sign: number): number => bp + 10 * sign;

export const AGENCY_BUMPS: ModelBump[] = [
  { name: 'turnover', label: 'Turnover +10%', ...either('turnoverPct', byATenth) },
  { name: 'refinancing', label: 'Refinancing +10%', ...either('refinancingPct', byATenth) },
  { name: 'elbow', label: 'Elbow +10 bp', ...either('elbowShiftBp', byTen) },
  { name: 'mortgageSpread', label: 'Mortgage spread +10 bp', ...either('mortgageSpreadShiftBp', byTen) },
];
