import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { compareSections } from '../../app/jobs/laboratory/compare-sections.ts';
import { methodsOf } from '../../app/jobs/laboratory/ticks.ts';
import { verdictOn } from '../../app/jobs/laboratory/verdict.ts';
import { mean, range, sum } from '../../engine/numerics/arrays.ts';
import { convergenceOf } from '../../engine/sampling/studies/convergence.ts';
import { expectWithin, run, shortened } from '../support/helpers.ts';
import { normals, uniforms } from '../support/random.ts';

const SHORT = shortened(EXAMPLES['four-class'], 48);

test("a rate's 99% interval holds Monte Carlo's one half, and is no wider than the rate's scatter", () => {
  const counts = [1, 2, 4, 8, 16, 32];
  const random = uniforms(3);
  const lines = range(1000).map(() => {
    const draws = range(50).map(() => normals(random, 32));
    return convergenceOf(
      counts,
      counts.map((count) => draws.map((row) => mean(row.slice(0, count)))),
    );
  });
  expectWithin(mean(lines.map(({ rate, rateHalfWidth }) => Number(Math.abs(rate - 0.5) <= rateHalfWidth))), 0.99, 0.01);
  const scatter = Math.sqrt(mean(lines.map(({ rate }) => (rate - 0.5) ** 2)));
  // Student's multiplier for 49 degrees of freedom.
  expectWithin(mean(lines.map(({ rateHalfWidth }) => rateHalfWidth)) / scatter / 2.68, 1, 0.1);
});

test('a method is recommended only when its time is clear of every other', () => {
  const trial = (name, low, likely, high) => ({
    name,
    instruments: [],
    secondsToTolerance: likely,
    secondsToToleranceRange: [low, high],
  });
  const [quick, near, slow, vague] = [
    trial('a', 0.9, 1, 1.1),
    trial('b', 1.1, 1.1, 1.1),
    trial('c', 8, 9, 10),
    trial('d', 0.5, 50, 900),
  ];
  expect(verdictOn([slow, quick], 3, 0.01).best).toBe('a');
  for (const [trials, counts, reason] of [
    [[slow, quick, near], 3, /cannot tell a and b apart. The other is clearly slower/],
    [[slow, quick, vague], 3, /cannot tell a and d apart/],
    [[slow, quick], 2, /at least 3 path counts/],
    [[quick], 3, /at least two methods/],
  ])
    expect(verdictOn(trials, counts, 0.01)).toEqual({ best: null, verdict: expect.stringMatching(reason) });
});

test('short, noisy comparisons never recommend plain Monte Carlo', async () => {
  const request = { problem: 'asian-option', methods: ['random:forward', 'sobol:bridge'], repetitions: 3 };
  const bests = new Set();
  for (const seed of range(12))
    for (const paths of [
      [256, 128],
      [64, 256],
    ])
      bests.add((await run('compare', { ...request, paths, seed })).best);
  expect([...bests].filter((best) => best !== 'sobol:bridge')).toEqual([null]);
});

test('@for=each gives every instrument the errors of its own fit, and is not offered for a valuation', async () => {
  const methods = ['each', 'A', 'D'].map((name) => `sobol:weighted-pca@for=${name}`);
  const result = await run('compare', { deal: SHORT, methods, paths: [32, 128], repetitions: 4 });
  const [each, forA, forD] = result.methods.map((trial) => trial.instruments.map(({ rmse }) => rmse));
  expect([each[0], each[3]]).toEqual([forA[0], forD[3]]);
  expect(each[3]).not.toEqual(forA[3]);
  expect(result.methods[0].secondsToTolerance).toBeNull();
  await expect(run('value', { deal: SHORT, method: methods[0] })).rejects.toThrow(/only for comparing methods/);
});

test('counts that are not powers of two give the errors of just so many paths', async () => {
  const request = { problem: 'vasicek-bond', methods: ['random:forward'], repetitions: 2 };
  const totalsAt = async (paths) =>
    (await run('compare', { ...request, paths })).methods[0].instruments[0].runningErrors[0].map(
      (error, n) => error * paths[n],
    );
  const [stepped, direct] = [await totalsAt([32, 4096, 70_001]), await totalsAt([3, 81, 70_001])];
  expectWithin(stepped[2], direct[2], 1e-5);
  const [three, four, five] = await totalsAt([3, 4, 5]);
  expectWithin(three, direct[0], 1e-9);
  expect(new Set([three, four, five]).size).toBe(3);
  for (const [method, reason] of [
    ['lattice:bridge', /lattice needs powers of two/],
    ['sobol:bridge+antithetic', /27 cannot be made of antithetic pairs/],
  ])
    await expect(run('compare', { ...request, methods: [method], paths: [27, 81, 243] })).rejects.toThrow(reason);
});

test('a report leads with its charts, and says when some instruments have none', async () => {
  const one = await run('compare', {
    problem: 'asian-option-4',
    methods: ['sobol:bridge'],
    paths: [32, 128],
    repetitions: 2,
  });
  const copies = (list) => range(25).map((i) => ({ ...list[0], name: `C${i}` }));
  const many = {
    ...one,
    reference: { ...one.reference, instruments: copies(one.reference.instruments) },
    methods: one.methods.map((trial) => ({ ...trial, instruments: copies(trial.instruments) })),
  };
  const notes = (sections) => sum(sections.map(({ text = '' }) => Number(/first 20 of the 25 instruments/.test(text))));
  expect([compareSections(many), compareSections(many, 'C24'), compareSections(one)].map(notes)).toEqual([1, 0, 0]);
  expect(
    compareSections(many, 'C24')
      .slice(1, 3)
      .map(({ title }) => title),
  ).toEqual(['C24: error against paths', 'C24: error against time']);
});

test('ticks make every pairing that works, with plain Monte Carlo once', () => {
  const ticks = { sequences: ['reordering', 'random'], constructions: ['pca', 'bridge'], reductions: ['stratified'] };
  expect(methodsOf(ticks)).toEqual({
    methods: ['random:forward', 'random:forward+stratified', 'reordering:bridge'],
    leftOut: ['reordering:bridge+stratified', 'reordering:pca', 'reordering:pca+stratified'],
  });
});

test('the incentive control does no harm under the Brownian bridge', async () => {
  const methods = ['sobol:bridge', 'sobol:bridge+incentive'];
  const result = await run('compare', { deal: EXAMPLES['four-class'], methods, paths: [256, 1024], repetitions: 50 });
  const [plain, controlled] = result.methods.map(({ instruments }) => instruments.map(({ rmse }) => rmse.at(-1)));
  // Each share is estimated from 49 replicates, which costs a little.
  for (const [i, error] of controlled.entries()) expect(error / plain[i]).toBeLessThan(1.1);
  expect(controlled[5] / plain[5]).toBeLessThan(0.7);
});
