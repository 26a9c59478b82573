// The prepayment model that docs/architecture.md shows, run as it is printed.

import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { marketOf } from '../../engine/mortgage/analytics/market.ts';
import { wholeDeal } from '../../engine/mortgage/analytics/subject.ts';
import { PREPAYMENT_MODELS } from '../../engine/mortgage/collateral/prepayment/models.ts';
import { project } from '../../engine/mortgage/structure/projection.ts';
import { resolveStructure } from '../../engine/mortgage/structure/structure.ts';
import { range, sum } from '../../engine/numerics/arrays.ts';
import { simulate } from '../../engine/sampling/simulate.ts';
import { written } from '../support/files.ts';
import { expectWithin, here } from '../support/helpers.ts';
import { ROOT } from '../support/tools.ts';

test("the documented model's state follows its formula, in tables and in both precisions", async (context) => {
  const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').replaceAll('\r', '');
  const [, source] = /^```ts burnout.ts\n([\s\S]*?)^```/m.exec(page);
  const folder = join(ROOT, 'engine/mortgage/collateral/prepayment');
  const placed = source.replace(/from '(.*)'/g, (_, path) => `from ${JSON.stringify(join(folder, path))}`);
  const cache = join(ROOT, 'engine/generated');
  context.onTestFinished(() => rmSync(join(cache, 'burnout.ts')));
  PREPAYMENT_MODELS.burnout = (await import(written(cache, 'burnout.ts', placed))).burnout;

  const deal = {
    settlement: '2025-01-01',
    collateral: [{ balance: 100, wacPct: 7, netCouponPct: 0, wamMonths: 120, ageMonths: 30 }],
    curve: { type: 'flat', ratePct: 4.8 },
    rateModel: { type: 'hull-white', meanReversion: 0.1, volatilityPct: 0 },
    prepayment: { type: 'burnout', keenPct: 40 },
  };
  // Two pools that never mix: the keen and the rest.
  const keenSmm = 0.005 + 0.08 / (1 + Math.exp(-4 * 0.2));
  const scheduled = (k) => (1 - (1 + 7 / 1200) ** (k - 120)) / (1 - (1 + 7 / 1200) ** -120);
  const balance = (k) => scheduled(k) * (40 * (1 - keenSmm) ** k + 60 * 0.995 ** k);
  const [structure, market] = [resolveStructure(deal), marketOf(deal)];
  const [[flows]] = project(structure.waterfall, { ...market, speeds: [1] });
  for (const k of [1, 12, 60]) expectWithin(flows.balance[k - 1], balance(k), 1e-10);
  const value = sum(range(120).map((k) => (balance(k) - balance(k + 1)) * Math.exp((-0.048 * (k + 1)) / 12)));
  for (const [precision, tolerance] of [
    ['double', 1e-9],
    ['single', 1e-4],
  ]) {
    const { values } = await simulate(wholeDeal(structure, market), { paths: 32, precision }, here);
    expectWithin(values[0][0], value, tolerance, precision);
  }
});
