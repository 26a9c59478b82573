// What the jobs that take a deal have in common.

import * as z from 'zod';
import { InputError } from '../../engine/errors.ts';
import { type Market, marketOf, wholeDeal } from '../../engine/mortgage/analytics/market.ts';
import type { Quote } from '../../engine/mortgage/analytics/spreads.ts';
import { resolveStructure, type Structure } from '../../engine/mortgage/structure/structure.ts';
import { PROBLEMS, problemSubject } from '../../engine/problems/problems.ts';
import type { Subject } from '../../engine/sampling/integrand.ts';
import { DEFAULTS, type Settings } from '../../engine/sampling/settings.ts';
import { type Simulation, widest } from '../../engine/sampling/simulate.ts';
import { dealIssues } from '../deal/check.ts';
import { parsePrice } from '../deal/numbers.ts';
import type { Deal } from '../deal/schema.ts';
import { curveWarnings, modelWarnings, termWarnings } from '../deal/warnings.ts';
import { type Issue, oneOf, suggestion } from '../issues.ts';
import { money, short } from '../report/format.ts';
import type { Flag } from './job.ts';

export function checkedBy(issuesOf: (data: unknown) => Issue[]): z.ZodType {
  return z.unknown().superRefine((data, context) => {
    for (const issue of issuesOf(data)) context.addIssue({ code: 'custom', ...issue });
  });
}

export const dealField = checkedBy(dealIssues);

/** A deal, or the name of a built-in problem. */
export interface SubjectRequest {
  deal?: Deal;
  problem?: string;
}

export const subjectShape = { deal: dealField.optional(), problem: oneOf(Object.keys(PROBLEMS)).optional() };

export const SEED_FLAG: Flag = { usage: '--seed <n>', kind: 'number', help: 'picks the randomisation (default 1)' };
export const METHOD_FLAG: Flag = {
  usage: '--method <method>',
  kind: 'text',
  help: 'sequence:construction[+reduction]...; see "tranchet methods"',
};
export const PRICE_FLAG: Flag = {
  usage: '--price <name=price>',
  kind: 'pairs',
  field: 'prices',
  help: 'a clean price, such as A=101-16+; repeat it for each class',
};

export function simulationFlags(maxPaths: number | string, tolerance = DEFAULTS.tolerance): Flag[] {
  return [
    METHOD_FLAG,
    { usage: '--paths <n>', kind: 'number', help: 'all evaluations: replicates × a power of two' },
    {
      usage: '--tolerance <points>',
      kind: 'number',
      help: `without --paths, double the paths until every 99% half-width is within this (default 1/${1 / tolerance})`,
    },
    { usage: '--max-paths <n>', kind: 'number', help: `stop doubling here (default ${maxPaths})` },
    { usage: '--replicates <n>', kind: 'number', help: 'independent randomisations (default 16)' },
    SEED_FLAG,
  ];
}

/** The request's settings over those saved in the deal. Asking for a tolerance sets a saved path count aside. */
export function settingsOf(
  request: Settings & { deal?: Deal },
  maxPaths: number,
  tolerance = DEFAULTS.tolerance,
): Settings {
  const saved = request.deal?.simulation ?? {};
  return {
    method: request.method ?? saved.method,
    paths: request.paths ?? (request.tolerance === undefined ? saved.paths : undefined),
    tolerance: request.tolerance ?? saved.tolerance ?? tolerance,
    maxPaths: request.maxPaths ?? saved.maxPaths ?? maxPaths,
    replicates: request.replicates ?? saved.replicates,
    seed: request.seed ?? saved.seed,
  };
}

export function openDeal(deal: Deal): { structure: Structure; market: Market; warnings: string[] } {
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

/** Each instrument, at its price in the request or else in the deal. */
export function quotesOf({ waterfall }: Structure, { deal, prices }: { deal: Deal; prices?: Deal['prices'] }): Quote[] {
  const names = waterfall.instruments.map(({ name }) => name);
  const unknown = Object.keys(prices ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`price: "${unknown}" is not an instrument of this deal. ${suggestion(unknown, names)}`);
  const given = new Map(Object.entries({ ...deal.prices, ...prices }));
  return names.map((name, instrument) => ({
    instrument,
    price: given.has(name) ? parsePrice(given.get(name) as string | number) : undefined,
  }));
}

/** How a simulation was run, as every simulating job reports it. */
export interface Run extends Omit<Simulation, 'values' | 'totals' | 'history'> {
  /** Set-up included. */
  seconds: number;
}

export function stopwatch(): () => number {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}

export function runOf({ method, seed, replicates, paths, tolerance, converged }: Simulation, seconds: number): Run {
  return { method, seed, replicates, paths, tolerance, converged, seconds };
}

export function limitWarnings(
  subject: Subject,
  settings: Settings,
  { converged, paths, tolerance, history }: Simulation,
): string[] {
  if (converged || settings.paths !== undefined) return [];
  const { estimates } = history[history.length - 1];
  const wide = subject.instruments
    .filter(({ face }, i) => (100 * estimates[i].halfWidth) / face > tolerance)
    .map(({ name }) => name);
  const names = wide.length > 6 ? `${wide.slice(0, 6).join(', ')} and ${wide.length - 6} more` : wide.join(', ');
  return [
    `The limit of ${money(paths)} paths came before the tolerance of ${short(tolerance)} points for ${names}. The widest error bar is ±${short(widest(subject, estimates))}. Raise the path limit for a narrower one.`,
  ];
}

export function pathsLabel(paths: number): string {
  return `${money(paths)} paths`;
}

export function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** The items to chart: the one in focus, or all of them in sets that a palette can tell apart. */
export function chartSets<Item extends { name: string }>(
  items: Item[],
  focus: string | undefined,
  size = 10,
): Item[][] {
  if (focus !== undefined) return [[items.find(({ name }) => name === focus) ?? items[0]]];
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, i) =>
    items.slice(Math.ceil((i * items.length) / count), Math.ceil(((i + 1) * items.length) / count)),
  );
}
