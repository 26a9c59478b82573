/** Park and Miller's generator: uniforms for the tests' own use. */
export function uniforms(seed) {
  let state = ((seed * 2654435761) % 2147483646) + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function normals(random, count) {
  return new Float64Array(count).map(() => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
}

/** A valid deal whose rules are a random tree, with schedules, Z bonds, floaters and IOs. Its coupons never fall short. */
export function randomDeal(seed) {
  const random = uniforms(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[whole(0, items.length - 1)];
  const tranches = Array.from({ length: whole(2, 9) }, (_, i) => ({
    name: `C${i}`,
    balance: 1e5 * whole(1, 200),
    ...pick([
      { couponPct: 0 },
      { couponPct: whole(1, 5) },
      { couponPct: 5 },
      { floater: { marginPct: 1, capPct: 5 } },
      { floater: { marginPct: 9, multiplier: -2, floorPct: 0.5, capPct: 5 } },
    ]),
  }));
  const groups = [];

  function tree(names) {
    if (names.length === 1 && random() < 0.8) return names[0];
    const cuts = [0, ...names.map((_, i) => i).filter((i) => i > 0 && (i === 1 || random() < 0.4)), names.length];
    const branches = cuts.slice(1).map((end, i) => tree(names.slice(cuts[i], end)));
    const form = pick(['sequential', 'proRata', 'split', 'scheduled', 'group']);
    if (form === 'split') {
      const weights = branches.map(() => whole(1, 9));
      return { split: branches.map((to, i) => ({ pct: (100 * weights[i]) / weights.reduce((a, b) => a + b), to })) };
    }
    if (form === 'sequential' || form === 'proRata') return { [form]: branches };
    const name = `G${groups.length}`;
    const after = groups.filter((group) => group.schedule && random() < 0.5).map((group) => group.name);
    const schedule = pick([
      { bandPsa: [whole(0, 150), whole(150, 500)], after },
      { psa: whole(50, 400), lockoutMonths: whole(0, 6) },
      { balances: [9e6, 8e6, 8e6, 3e6, 1e5] },
    ]);
    groups.push(form === 'group' ? { name, pay: { sequential: branches } } : { name, pay: branches[0], schedule });
    return form === 'group' ? name : { sequential: [{ toSchedule: name }, ...branches.slice(1), name] };
  }

  const names = tranches.map(({ name }) => name);
  const principal = tree(names);
  for (const tranche of tranches)
    if (random() < 0.25)
      tranche.accrualTo = pick([
        ...names,
        ...groups.map(({ name, schedule }) => (schedule ? { toSchedule: name } : name)),
      ]);
  const size = tranches.reduce((sum, { balance }) => sum + balance, 0);
  const line = (balance) => ({
    balance,
    wacPct: 6 + 3 * random(),
    netCouponPct: 6,
    wamMonths: whole(12, 96),
    ageMonths: whole(0, 40),
    factor: pick([1, 0.7]),
  });
  return {
    format: 1,
    name: `Random ${seed}`,
    settlement: pick(['2024-02-29', '2025-01-31', '2025-06-01', '2025-11-14']),
    paymentDelayDays: pick([0, 14, 24]),
    collateral: pick([[line(size)], [line(size / 4), line((3 * size) / 4)]]),
    tranches: [
      ...tranches,
      {
        name: 'IO',
        notional: { [pick([...names, 'collateral', ...groups.map(({ name }) => name)])]: 50 },
        couponPct: 1,
      },
    ],
    groups,
    principal,
    curve: {
      type: 'zero',
      points: [
        { tenor: '1Y', ratePct: 2 + 5 * random() },
        { tenor: '10Y', ratePct: 4 + 3 * random() },
      ],
    },
    rateModel: pick([
      { type: 'hull-white', meanReversion: 0.05, volatilityPct: 1.2 },
      { type: 'two-factor', meanReversion: [0.04, 0.6], volatilityPct: [1, 0.8], correlation: -0.6 },
      {
        type: 'vasicek',
        meanReversion: 0.2,
        volatilityPct: 1.5,
        shortRatePct: 4,
        longRatePct: 7,
        discounting: 'right-endpoint',
      },
    ]),
    prepayment: pick([
      { type: 'richard-roll', lagMonths: whole(0, 3), mortgageSpreadPct: 1, speedPct: pick([100, 250]) },
      { type: 'arctangent', k1: 0.04, k2: 0.0222, k3: -1500, k4: 5 },
      { type: 'psa', speed: whole(0, 1500) },
      { type: 'cpr', cprPct: [5, 80, 20] },
    ]),
  };
}

/** One of those deals with adjustable, interest-only and balloon loans, defaults, and rules that depend on them. */
export function randomCreditDeal(seed) {
  const deal = randomDeal(seed);
  const random = uniforms(seed + 7);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[whole(0, items.length - 1)];
  const [first, ...rest] = deal.tranches.filter(({ balance }) => balance).map(({ name }) => name);
  const shifting = { shifting: { senior: first, subordinate: { proRata: rest }, shiftPct: [100, 60, 0] } };
  const condition = pick([{ cumulativeLossPctAbove: 0.7 }, { factorBelow: 0.41 }, { monthAfter: whole(0, 30) }]);
  const adjustable = () => ({
    index: '1Y',
    marginPct: 3,
    firstResetMonths: whole(0, 14),
    resetEveryMonths: whole(1, 12),
    ...pick([{}, { firstCapPct: 2, periodicCapPct: 0.5, capPct: 10, floorPct: 5 }]),
  });
  return {
    ...deal,
    format: 2,
    collateral: deal.collateral.map((line) => ({
      ...line,
      ...pick([{}, { interestOnlyMonths: whole(1, 12) }]),
      ...pick([{}, { amortisationMonths: 360 }]),
      ...pick([{}, { adjustable: adjustable() }]),
    })),
    // An IO takes no shortfall, so with one the classes could be paid more interest than there is.
    tranches: deal.tranches.slice(0, -1),
    principal: pick([
      deal.principal,
      shifting,
      { if: { ...condition, pay: deal.principal, otherwise: shifting } },
      { sequential: [{ if: { ...condition, pay: rest[0] } }, deal.principal] },
    ]),
    losses: pick([{ sequential: [...rest, first] }, { sequential: [first, { proRata: rest }] }]),
    defaults: {
      ...pick([
        { type: 'cdr', cdrPct: whole(0, 40) },
        { type: 'sda', speed: whole(0, 3000) },
      ]),
      severityPct: pick([0, 35, 100]),
      lagMonths: pick([0, 1, 6, 18]),
      advanced: random() < 0.5,
    },
    ...pick([{}, { cleanUpCallPct: 10.3 }]),
  };
}

/** A credit deal with every feature at once: two groups, a line that matures early, exchangeables, a re-REMIC and a model with a memory. */
export function randomWholeDeal(seed) {
  const { principal, losses, ...deal } = randomCreditDeal(seed);
  const random = uniforms(seed + 11);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[whole(0, items.length - 1)];
  const [first, second] = deal.tranches;
  const held = deal.tranches.find(({ accrualTo }) => accrualTo === undefined);
  const early = { balance: 3e6, wacPct: 7, netCouponPct: 6, wamMonths: whole(2, 10), ageMonths: 170, factor: 0.1 };
  const history = Array.from({ length: pick([3, 200]) }, (_, i) => 6 + Math.sin(i / 7));
  const again = held && {
    tranches: ['RA', 'RB'].map((name) => ({ name, balance: held.balance / 4, couponPct: 0 })),
    group: {
      name: 'Again',
      assets: { [held.name]: 50 },
      principal: { if: { factorBelow: 0.7, pay: { proRata: ['RA', 'RB'] }, otherwise: { sequential: ['RA', 'RB'] } } },
      losses: { sequential: ['RB', 'RA'] },
    },
  };
  return {
    ...deal,
    settlement: pick([deal.settlement, '2025-01-28']),
    collateral: [...deal.collateral.map((line) => ({ ...line, group: 'Main' })), { ...early, group: 'Early' }],
    tranches: [...deal.tranches, ...(again?.tranches ?? [])],
    collateralGroups: [{ name: 'Main', principal, losses }, { name: 'Early' }, ...(again ? [again.group] : [])],
    exchangeables: [
      { name: 'Both', from: { [first.name]: 100, [second.name]: 50 } },
      { name: 'Low', from: { [second.name]: 100 }, couponPct: 0.5 },
      { name: 'LowIO', from: { [first.name]: 100 }, notional: { [first.name]: 10 }, couponPct: 1 },
    ],
    cleanUpCallPct: pick([undefined, 10.3, 25]),
    prepayment: pick([
      deal.prepayment,
      { type: 'agency', mortgageRatePct: 5.5 },
      {
        type: 'agency',
        mortgageRatePct: 6,
        mortgageRateHistoryPct: history,
        version: 1 + (seed % 2),
        refinancingPct: 150,
        mortgageSpreadShiftBp: -40,
      },
    ]),
  };
}
