import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dealIssues, parseDeal } from '../../app/deal/check.ts';
import { inOldestFormat } from '../../app/deal/format.ts';
import { inThirtySeconds, parseAmount, parsePrice } from '../../app/deal/numbers.ts';
import { TEMPLATES } from '../../app/deal/templates.ts';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { parseFutures } from '../../app/futures/schema.ts';
import { formatJson } from '../../app/json.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { withValue } from '../../renderer/state/paths.ts';
import { named, run, runInDoubles } from '../support/helpers.ts';
import { ROOT } from '../support/tools.ts';

const PAC = EXAMPLES['pac-floater'];
const lineOf = (balance) => ({ balance, wacPct: 6, netCouponPct: 5.5, wamMonths: 480, ageMonths: 0 });

test.each([
  [['settlment'], '2025-01-01', /"settlment" is not a field here\. Did you mean "settlement"\?/],
  [['collateral', 0, 'wac'], 6, /collateral\[0\]: "wac" is not a field here\. Did you mean "wacPct"\?/],
  [['settlement'], '2025-02-30', /settlement: must be a date that exists/],
  [['collateral', 1, 'wamMonths'], 481, /collateral\[1\]\.wamMonths: must be a whole number from 1 to 480, not 481/],
  [['collateral', 0, 'balance'], undefined, /collateral\[0\]\.balance: is missing/],
  [['tranches', 0, 'balance'], 79_999_998, /add up to 299,999,998\.00.*Add 2\.00 to the classes/],
  [['tranches', 1, 'name'], 'PA', /tranches\[1\]\.name: "PA" is a duplicate/],
  [['tranches', 1, 'name'], 'collateral', /reserved/],
  [['tranches', 3, 'couponPct'], 5, /F needs either a couponPct or a floater/],
  [['tranches', 2, 'notional'], { PX: 10 }, /"PX" is not a class or group/],
  [
    ['principal', 'sequential', 1],
    'Suport',
    /principal\.sequential\[1\]: "Suport" is not a class or a group\. Did you mean "Support"\?/,
  ],
  [['principal', 'sequential', 3], 'Z', /no rule retires PA, PB\./],
  [['principal', 'sequential', 2], 'PI', /PI is a notional class/],
  [['principal', 'sequential', 0], { toSchedule: 'Support' }, /"Support" is not a group with a schedule/],
  [['principal', 'sequential', 1], { prorata: ['F', 'S'] }, /Did you mean "proRata"/],
  [
    ['groups', 1, 'pay'],
    {
      split: [
        { pct: 60, to: 'F' },
        { pct: 30, to: 'S' },
      ],
    },
    /the shares of F, S add up to 90/,
  ],
  [['groups', 1, 'pay', 'proRata', 2], 'Support', /circular: Support → Support/],
  [['groups', 0, 'schedule', 'after'], ['PAC'], /circular: PAC → PAC/],
  [['curve', 'points', 1, 'tenor'], '12M', /1Y is given twice/],
  [['rateModel', 'type'], 'hull white', /Did you mean "hull-white"/],
  [['prices'], { PA: '101-33' }, /prices\.PA: must be a price such as/],
  [['format'], 4, /newer version of Tranchet/],
  [['collateral'], range(501).map(() => lineOf(1)), /limit of 500 collateral lines/],
  [['tranches'], range(201).map((i) => ({ name: `C${i}`, balance: 1, couponPct: 1 })), /limit of 200 classes/],
])('a fault at %j is refused by name', (path, value, message) => {
  expect(() => parseDeal(JSON.stringify(withValue(PAC, path, value)))).toThrow(message);
});

test.each([
  ['{\n  "format": 1,\n  "name": "x",\n}', /Line 4, column 1: this is not valid JSON/],
  ['{"format": 1, "format": 1}', /"format" is given twice/],
  ['', /empty/],
  ['[]', /must be an object/],
  ['['.repeat(5e6), /nested more than 32 deep/],
  [`[${'0,'.repeat(4e6)}0]`, /more than 200,000 values/],
])('text that is no deal is refused with its cause: %#', (text, message) => {
  expect(() => parseDeal(text)).toThrow(message);
});

test('a deal at every limit at once is valued', async () => {
  const tranches = range(200).map((i) => ({ name: `C${i}`, balance: 2500, couponPct: 5.5 }));
  const deal = {
    ...PAC,
    collateral: range(500).map(() => lineOf(1000)),
    tranches,
    groups: undefined,
    principal: { sequential: tranches.map(({ name }) => name) },
  };
  const [many, one] = [
    await runInDoubles('value', { deal, paths: 512 }),
    await runInDoubles('value', { deal: { ...deal, collateral: [lineOf(500_000)] }, paths: 512 }),
  ];
  expect(named(many.instruments, 'C199').price).toBeCloseTo(named(one.instruments, 'C199').price, 7);
});

test.each([1, 2])('the samples of format %i open whole, and are saved in it', (format) => {
  const folder = join(ROOT, `test/fixtures/format-${format}`);
  expect(readdirSync(folder).length).toBeGreaterThan(format === 1 ? 2 : 0);
  for (const name of readdirSync(folder)) {
    const text = readFileSync(join(folder, name), 'utf8');
    const opened = name.includes('futures') ? parseFutures(text) : inOldestFormat(parseDeal(text));
    expect(JSON.parse(formatJson(opened))).toEqual(JSON.parse(text));
  }
});

test.each(TEMPLATES)('the $label template fits any pool, with no interest short or left over', async ({ build }) => {
  for (const collateral of [
    PAC.collateral,
    [lineOf(1_234_567.89)],
    [{ ...lineOf(5e9), wamMonths: 120, ageMonths: 60 }],
  ]) {
    const pool = { format: 1, name: 'Pool', settlement: '2026-01-15', collateral };
    const deal = { ...pool, ...build(pool) };
    expect(dealIssues(deal)).toEqual([]);
    const { instruments, warnings } = await run('cashflows', { deal, psa: 200, index: 3 });
    expect([named(instruments, 'residual'), warnings.filter((warning) => !/has seasoned/.test(warning))]).toEqual([
      undefined,
      [],
    ]);
  }
});

test('amounts and prices are read as desks write them', () => {
  expect(['400mm', '1,250,000', '7.5%', '$1.1bn', '35K', '-3', '4m', '1,25', ''].map(parseAmount)).toEqual([
    4e8,
    1_250_000,
    7.5,
    1.1e9,
    35_000,
    -3,
    undefined,
    undefined,
    undefined,
  ]);
  expect(['101.5', '101-16', '101-16+', '101-162', '99-00', '101-32', '101-168', 'par'].map(parsePrice)).toEqual([
    101.5,
    101.5,
    101.515625,
    101.5078125,
    99,
    undefined,
    undefined,
    undefined,
  ]);
  for (const eighths of range(600)) expect(parsePrice(inThirtySeconds(99 + eighths / 256))).toBe(99 + eighths / 256);
});
