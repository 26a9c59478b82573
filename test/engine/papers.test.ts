// The papers' findings that hold here, on fewer paths than docs/validation.md records. Errors are against published values.

import { describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { PRESETS } from '../../app/jobs/laboratory/presets.ts';
import { openSubject } from '../../app/jobs/open-deal.ts';
import { mean, range } from '../../engine/numerics/arrays.ts';
import { growReplicates } from '../../engine/sampling/levels.ts';
import { fittedTo, methodName, parseTrialMethod } from '../../engine/sampling/method.ts';
import { makePlan } from '../../engine/sampling/planning.ts';
import { passesOf } from '../../engine/sampling/reductions/reductions.ts';
import { expectWithin, here, run } from '../support/helpers.ts';
import { TABLE_4, THESIS_POOLS } from '../support/published.ts';

const SOBOL = 'sobol@randomise=none';
const rms = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));

/** By repetition, each instrument's value. */
async function valuesOf(subject, method, paths, repetitions) {
  const plan = makePlan(subject, method, 1, 'single');
  let values = [];
  await growReplicates(
    here,
    plan,
    repetitions,
  )([paths / passesOf(plan.reductions)], ({ means }) => {
    values = means;
  });
  return values;
}

/** Gives a method's RMSE: that of one instrument, which it is then fitted to, or the geometric mean over them all. */
function errorsOn(request, published, repetitions = 32) {
  const { subject } = openSubject(request);
  return async (text, paths, only) => {
    const values = await valuesOf(subject, fittedTo(parseTrialMethod(text), only), paths, repetitions);
    const logs = subject.instruments.flatMap(({ name }, i) =>
      only && name !== only ? [] : Math.log(rms(values.map((row) => row[i] - (published[name] ?? subject.exact[i])))),
    );
    return Math.exp(mean(logs));
  };
}

describe('Åkesson and Lehoczky', () => {
  const error = errorsOn({ deal: EXAMPLES['four-class'] }, TABLE_4);

  test('8.1: weighted components at 256 paths match Monte Carlo at 16,384, and beat the bridge', async () => {
    const weighted = await error(`${SOBOL}:weighted-pca`, 256);
    expectWithin(Math.log2(weighted / ((await error('random:forward', 256)) / 8)), 0, 1);
    expect(weighted).toBeLessThan(await error(`${SOBOL}:bridge`, 256));
  });

  test("Table 5's steeper rates come from unscrambled points that start with larger errors", async () => {
    const excess = async (paths) =>
      (await error(`${SOBOL}:weighted-partial-pca`, paths)) / (await error('sobol:weighted-partial-pca', paths));
    const [early, late] = [await excess(128), await excess(2048)];
    expect(early).toBeGreaterThan(Math.max(1.5, late));
  });

  test('8.2: sixteen components do as well as all, and the subsequence does worse', async () => {
    const all = await error(`${SOBOL}:weighted-pca`, 256);
    expectWithin((await error(`${SOBOL}:weighted-partial-pca`, 256)) / all, 1, 0.15);
    expect(await error(`${SOBOL}:subsequence@components=40`, 256)).toBeGreaterThan(1.15 * all);
  });

  test('8.3: importance sampling on Sobol points wins on the pass-through, and loses on the PO', async () => {
    const [, wpc2, , issSobol] = PRESETS['al-8.3'].methods;
    const gain = async (name) => (await error(wpc2, 256, name)) / (await error(issSobol, 256, name));
    expect(await gain('collateral')).toBeGreaterThan(1.5);
    expect(await gain('collateral-po')).toBeLessThan(1 / 1.5);
  });

  test("8.4: with a bridge, Sobol's points beat generalised Faure's", async () => {
    const faure = await error('generalized-faure@randomise=none:bridge', 256);
    expect(faure).toBeGreaterThan(1.5 * (await error(`${SOBOL}:bridge`, 256)));
  });
});

describe('Morokoff', () => {
  const error = errorsOn({ problem: 'vasicek-bond' }, {}, 16);

  test('his reordering beats Monte Carlo at a power of three, and fails at a power of two', async () => {
    const [plain, reordered] = [await error('random:forward', 243), 'reordering@randomise=none:forward'];
    expect(await error(reordered, 243)).toBeLessThan(plain / 5);
    expect(await error(reordered, 256)).toBeGreaterThan(5 * plain);
  });

  test('whether antithetic Monte Carlo beats plain Sobol depends on the direction numbers', async () => {
    const antithetic = await error('random:forward+antithetic', 2048);
    expect(await error(`${SOBOL}:forward`, 2048)).toBeLessThan(antithetic);
    expect(await error(`${SOBOL}@directions=unit:forward`, 2048)).toBeGreaterThan(antithetic);
  });
});

describe('the thesis', () => {
  test.each(Object.keys(THESIS_POOLS))(
    'on %s, 40 quasi-random coordinates need a bridge to do much good',
    async (problem) => {
      const error = errorsOn({ problem }, THESIS_POOLS);
      const walk = await error(`${SOBOL}@dims=40:forward`, 512);
      for (const method of [`${SOBOL}@dims=40:bridge`, 'niederreiter@dims=40@randomise=none:weighted-bridge'])
        expect(await error(method, 512), method).toBeLessThan(walk / 3);
    },
  );

  test('antithetics do far more for the nearly linear pool', async () => {
    const gains = [];
    for (const problem of Object.keys(THESIS_POOLS)) {
      const error = errorsOn({ problem }, THESIS_POOLS);
      gains.push((await error('random:forward', 64)) / (await error('random:forward+antithetic', 64)));
    }
    expect(gains[0]).toBeGreaterThan(5 * gains[1]);
  });
});

describe('Lord, Paskov and Vanderhoof', () => {
  test("Sobol's points are closer than antithetic runs to those runs' mean in most of 200 cases, and than plain runs in more", async () => {
    const { subject } = openSubject(PRESETS.lpv);
    const runs = (method) => valuesOf(subject, parseTrialMethod(method), 1024, 20);
    const [sobol, antithetic, plain] = [
      await runs(`${SOBOL}:forward`),
      await runs('random:forward+antithetic'),
      await runs('random:forward'),
    ];
    const wins = (rival) =>
      range(10).flatMap((i) => {
        const centre = mean(antithetic.map((row) => row[i]));
        return range(20).filter((r) => Math.abs(sobol[r][i] - centre) < Math.abs(rival[r][i] - centre));
      }).length;
    expect(wins(antithetic)).toBeGreaterThan(100);
    expect(wins(plain)).toBeGreaterThan(wins(antithetic));
  });

  test.each(['lpv-asian-4', 'lpv-three-assets', 'lpv-basket', 'lpv-swaption'])(
    '%s: both sequences beat Monte Carlo',
    async (preset) => {
      const { methods } = await run('compare', { preset, paths: [1024, 1024], repetitions: 16 });
      const [plain, ...quasi] = methods.map(({ instruments }) => instruments[0].rmse[0]);
      expect(quasi.map((error) => error < plain / 2)).toEqual([true, true]);
    },
  );
});

test("every preset's methods can be read", () => {
  const names = Object.values(PRESETS).flatMap(({ methods }) => methods);
  expect(names.map((name) => methodName(parseTrialMethod(name)))).toEqual(names);
});
