import type { ContractCode } from '../../../engine/futures/standard.ts';
import type { ProgramName } from '../../deal/programs.ts';

export interface PoolWords {
  /** `agency` is an issuer's bare name, which is on its debentures and REMICs too. */
  kind: 'tba' | 'ticker' | 'pool' | 'agency';
  agency?: 'fannie' | 'freddie' | 'ginnie';
  program?: ProgramName;
  termYears?: number;
  couponPct?: number;
  maturity?: string;
  /** Of a TBA's settlement, from 1. With a year it is the `maturity` too, and the book's date tells which is meant. */
  month?: number;
  poolNumber?: string;
  /** Nothing in the words names one pool. */
  generic?: boolean;
  adjustable?: boolean;
}

export type Described =
  | PoolWords
  | { kind: 'bond'; couponPct?: number; maturity?: string }
  | { kind: 'swap'; years?: number; maturity?: string; ratePct?: number; pays: boolean }
  | { kind: 'future'; code: ContractCode; month?: number }
  | { kind: 'other'; reason: string };
