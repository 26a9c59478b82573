// A request's deal or built-in problem, checked and opened.

import { InputError } from '../../engine/errors.ts';
import { type Market, marketOf } from '../../engine/mortgage/analytics/market.ts';
import { wholeDeal } from '../../engine/mortgage/analytics/subject.ts';
import { resolveStructure, type Structure } from '../../engine/mortgage/structure/structure.ts';
import { PROBLEMS, problemSubject } from '../../engine/problems/problems.ts';
import type { Subject } from '../../engine/sampling/integrand.ts';
import { dealIssues } from '../deal/check.ts';
import type { Deal } from '../deal/schema.ts';
import { curveWarnings, modelWarnings, termWarnings } from '../deal/warnings.ts';
import { checkedBy, oneOf } from '../issues.ts';

export const dealField = checkedBy(dealIssues);

/** A deal, or the name of a built-in problem. */
export interface SubjectRequest {
  deal?: Deal;
  problem?: string;
}

export const subjectShape = { deal: dealField.optional(), problem: oneOf(Object.keys(PROBLEMS)).optional() };

export interface OpenDeal {
  structure: Structure;
  market: Market;
  warnings: string[];
}

export function openDeal(deal: Deal): OpenDeal {
  const market = marketOf(deal);
  const structure = resolveStructure(deal);
  return {
    structure,
    market,
    warnings: [...termWarnings(deal), ...structure.warnings, ...curveWarnings(deal), ...modelWarnings(deal)],
  };
}

export function openSubject({ deal, problem }: SubjectRequest, oas = 0): { subject: Subject; warnings: string[] } {
  if (!deal === !problem)
    throw new InputError(`Give either a deal or one of the built-in problems: ${Object.keys(PROBLEMS).join(', ')}.`);
  if (!deal) return { subject: problemSubject(problem as string), warnings: [] };
  const { structure, market, warnings } = openDeal(deal);
  return { subject: wholeDeal(structure, market, oas), warnings };
}
