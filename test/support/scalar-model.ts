// The conventions of docs/conventions.md, one path at a time in plain arithmetic. It shares only the curve with the engine.
import { buildCurve } from '../../engine/market/bootstrap.ts';

const SEASONS = [0.94, 0.76, 0.74, 0.95, 0.98, 0.92, 0.98, 1.1, 1.18, 1.22, 1.23, 0.98];
const total = (values) => values.reduce((a, b) => a + b, 0);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const lastMonth = (deal) => Math.max(...deal.collateral.map((line) => line.wamMonths));

function smm(deal, model, line, k, balance, rates, wacPct) {
  const age = line.ageMonths + k;
  if (model.type === 'arctangent')
    return Math.min(1, Math.max(0, model.k1 + model.k2 * Math.atan((model.k3 * rates.index(k)) / 12 + model.k4)));
  let cpr = (model.speed / 100) * 0.002 * Math.min(30, age);
  if (model.type === 'cpr') cpr = ([model.cprPct].flat()[k - 1] ?? [model.cprPct].flat().at(-1)) / 100;
  if (model.type === 'richard-roll') {
    const rate = rates.tenYear(Math.max(0, k - (model.lagMonths ?? 0))) + (model.mortgageSpreadPct ?? 0) / 100;
    const season = SEASONS[(Number(deal.settlement.slice(5, 7)) + k - 2) % 12];
    const burnout = 0.3 + (0.7 * (line.factor ?? 1) * balance) / line.balance;
    cpr =
      (0.28 + 0.14 * Math.atan(-8.571 + 430 * (wacPct / 100 - rate))) *
      Math.min(1, age / 30) *
      season *
      burnout *
      ((model.speedPct ?? 100) / 100);
  }
  return 1 - (1 - Math.min(1, Math.max(0, cpr))) ** (1 / 12);
}

function noteRateIn(month, { adjustable }, before, rates) {
  if (!adjustable || month < adjustable.firstResetMonths) return before;
  const { marginPct, firstResetMonths, resetEveryMonths, periodicCapPct = 50, capPct = 50, floorPct = 0 } = adjustable;
  if ((month - firstResetMonths) % resetEveryMonths) return before;
  const step = month === firstResetMonths ? (adjustable.firstCapPct ?? periodicCapPct) : periodicCapPct;
  const moved = Math.min(
    before + step,
    Math.max(before - step, 100 * rates.loanIndex(adjustable.index, month) + marginPct),
  );
  return Math.min(capPct, Math.max(floorPct, moved));
}

function mdr({ type, cdrPct, speed }, age) {
  const standard = age <= 30 ? 0.02 * age : age <= 60 ? 0.6 : age <= 120 ? 0.6 - 0.0095 * (age - 60) : 0.03;
  return 1 - (1 - (type === 'cdr' ? cdrPct : (standard * speed) / 100) / 100) ** (1 / 12);
}

function lineFlows(deal, model, line, rates) {
  const { lagMonths: n = 0, advanced = true, severityPct = 0 } = deal.defaults ?? {};
  const [S, D] = [[1], []];
  let [P, F, wacPct] = [line.balance, 0, line.wacPct];
  return upTo(line.wamMonths).map((i) => {
    wacPct = noteRateIn(i, line, wacPct, rates);
    const [left, c] = [(line.amortisationMonths ?? line.wamMonths) - i, wacPct / 1200];
    const level = c ? 1 + c - c / (1 - (1 + c) ** -left) : 1 - 1 / left;
    const q = i === line.wamMonths - 1 ? 0 : i < (line.interestOnlyMonths ?? 0) ? 1 : level;
    S.push(S[i] * q);
    D.push(deal.defaults && i < line.wamMonths - n ? P * mdr(deal.defaults, line.ageMonths + i + 1) : 0);
    const prepaid = Math.min((P - D[i]) * q, P * q * smm(deal, model, line, i + 1, P, rates, wacPct));
    const liquidated = i < n ? 0 : D[i - n] * (advanced ? S[i] / S[i - n] : 1);
    const lost = i < n ? 0 : Math.min((severityPct / 100) * D[i - n], liquidated);
    const opening = P + F;
    const interest = ((advanced ? opening : P - D[i]) * Math.max(0, line.netCouponPct + wacPct - line.wacPct)) / 1200;
    [P, F] = [(P - D[i]) * q - prepaid, (F + D[i] - liquidated) * (advanced ? q : 1)];
    return { opening, interest, lost, principal: opening - P - F - lost, early: prepaid + liquidated - lost };
  });
}

const originalOf = (deal) => total(deal.collateral.map(({ balance, factor = 1 }) => balance / factor));

function poolFlows(deal, model, rates) {
  const lines = deal.collateral.map((line) => lineFlows(deal, model, line, rates));
  let called = false;
  return upTo(lastMonth(deal)).map((month) => {
    const flow = Object.fromEntries(
      Object.keys(lines[0][0]).map((key) => [key, called ? 0 : total(lines.map((line) => line[month]?.[key] ?? 0))]),
    );
    const closing = flow.opening - flow.principal - flow.lost;
    called ||= closing < ((deal.cleanUpCallPct ?? -1) / 100) * originalOf(deal);
    return { ...flow, called: called ? closing : 0 };
  });
}

function branchesOf(rule) {
  if (rule.shifting) return [rule.shifting.senior, rule.shifting.subordinate];
  if (rule.if) return [rule.if.pay, rule.if.otherwise ?? []].flat();
  return rule.sequential ?? rule.proRata ?? rule.split.map(({ to }) => to);
}

function classesOf(deal, rule) {
  const group = deal.groups?.find(({ name }) => name === (rule.toSchedule ?? rule));
  if (group) return classesOf(deal, group.pay);
  if (typeof rule === 'string') return [rule];
  return [...new Set(branchesOf(rule).flatMap((branch) => classesOf(deal, branch)))];
}

/** The product of the splits' shares on the way down to a group's step. */
function shareAt(deal, rule, name) {
  if (rule.toSchedule === name) return 1;
  const group = deal.groups.find((each) => each.name === (rule.toSchedule ?? rule));
  if (group) return shareAt(deal, group.pay, name);
  if (typeof rule === 'string') return 0;
  if (rule.split) return total(rule.split.map(({ pct, to }) => (pct / 100) * shareAt(deal, to, name)));
  return Math.max(...branchesOf(rule).map((branch) => shareAt(deal, branch, name)));
}

/** The balance after months 0, 1, 2, ... */
function scheduleOf(deal, name) {
  const {
    bandPsa,
    psa,
    balances,
    lockoutMonths = 0,
    after = [],
  } = deal.groups.find((group) => group.name === name).schedule;
  const schedule = [
    total(classesOf(deal, name).map((each) => deal.tranches.find((tranche) => tranche.name === each).balance)),
  ];
  const flows = balances
    ? []
    : (bandPsa ?? [psa]).map((speed) =>
        poolFlows(
          { collateral: deal.collateral.map((line) => ({ ...line, adjustable: undefined })) },
          { type: 'psa', speed },
        ),
      );
  const ahead = after.map((other) => scheduleOf(deal, other));
  for (const k of upTo(lastMonth(deal))) {
    const free =
      (shareAt(deal, deal.principal, name) || 1) * Math.min(...flows.map((flow) => flow[k].principal)) -
      total(ahead.map((other) => Math.max(0, other[k] - other[k + 1])));
    schedule.push(
      balances ? (balances[k] ?? 0) : Math.max(0, schedule[k] - (k < lockoutMonths ? 0 : Math.max(0, free))),
    );
  }
  return schedule;
}

/** Gives a function from one path's rates to each instrument's face and monthly interest and principal. */
export function scalarWaterfall(deal, model = deal.prepayment) {
  const { tranches = [], groups = [] } = deal;
  const schedules = new Map(groups.filter((group) => group.schedule).map(({ name }) => [name, scheduleOf(deal, name)]));
  return (rates) => {
    const pool = poolFlows(deal, model, rates);
    let owed = Object.fromEntries(tranches.map(({ name, balance }) => [name, balance]));
    let before = owed;
    const balanceOf = (rule) => total(classesOf(deal, rule).map((name) => owed[name]));
    const inTurn = (rules, cash, k) => rules.reduce((left, rule) => pay(rule, left, k), cash);

    function pay(rule, cash, k) {
      if (cash <= 0) return 0;
      if (rule.sequential) return inTurn(rule.sequential, cash, k);
      if (Array.isArray(rule.split))
        return inTurn(
          rule.split.map(({ to }) => to),
          total(rule.split.map(({ pct, to }) => pay(to, (cash * pct) / 100, k))),
          k,
        );
      const month = pool[k - 1];
      if (rule.shifting) {
        const { senior, subordinate, shiftPct } = rule.shifting;
        const [top, bottom] = [senior, subordinate].map((side) =>
          total(classesOf(deal, side).map((name) => before[name])),
        );
        const s = top / (top + bottom || 1);
        const shift = (shiftPct[Math.floor((k - 1) / 12)] ?? shiftPct.at(-1)) / 100;
        const pct = 100 * (s + (shift * (1 - s) * month.early) / (month.principal || 1));
        return pay(
          {
            split: [
              { pct, to: senior },
              { pct: 100 - pct, to: subordinate },
            ],
          },
          cash,
          k,
        );
      }
      if (rule.if) {
        const { cumulativeLossPctAbove, factorBelow, monthAfter, otherwise } = rule.if;
        const holds =
          (100 * total(pool.slice(0, k).map(({ lost }) => lost))) / pool[0].opening > cumulativeLossPctAbove ||
          (month.opening - month.principal - month.lost - month.called) / originalOf(deal) < factorBelow ||
          k > monthAfter;
        return holds ? pay(rule.if.pay, cash, k) : otherwise ? pay(otherwise, cash, k) : cash;
      }
      if (rule.toSchedule) {
        const due = Math.min(cash, Math.max(0, balanceOf(rule) - schedules.get(rule.toSchedule)[k]));
        return cash - due + pay(rule.toSchedule, due, k);
      }
      if (rule.proRata) {
        const sizes = rule.proRata.map(balanceOf);
        return total(sizes)
          ? total(rule.proRata.map((branch, i) => pay(branch, (cash * sizes[i]) / total(sizes), k)))
          : cash;
      }
      const group = groups.find(({ name }) => name === rule);
      if (group) return pay(group.pay, cash, k);
      const paid = Math.min(cash, owed[rule]);
      owed[rule] -= paid;
      return cash - paid;
    }

    const flows = {};
    const record = (name, opening, interest, principal, lost = 0) => {
      flows[name] ??= { face: opening, interest: [], principal: [], losses: [] };
      flows[name].losses.push(lost);
      flows[name].interest.push(interest);
      flows[name].principal.push(principal);
    };
    for (const [month, { opening, interest, principal, lost, called }] of pool.entries()) {
      before = { ...owed };
      const openings = tranches.map(({ name, notional }) =>
        notional
          ? total(
              Object.entries(notional).map(
                ([of, pct]) => (pct / 100) * (of === 'collateral' ? opening : balanceOf(of)),
              ),
            )
          : owed[name],
      );
      const due = tranches.map(({ couponPct, floater }, i) => {
        const floating =
          floater &&
          Math.max(floater.floorPct ?? 0, floater.marginPct + (floater.multiplier ?? 1) * 100 * rates.index(month));
        return (openings[i] * (floater ? Math.min(floater.capPct ?? floating, floating) : couponPct)) / 1200;
      });
      if (deal.losses) {
        owed = Object.fromEntries(tranches.map(({ name }, i) => [name, due[i]]));
        pay(deal.losses, total(due) - interest, month + 1);
        for (const [i, { name }] of tranches.entries()) due[i] = owed[name];
        owed = { ...before };
      }
      for (const [i, { name, accrualTo }] of tranches.entries()) {
        if (!accrualTo) continue;
        owed[name] += due[i];
        inTurn([accrualTo, name], due[i], month + 1);
      }
      if (deal.principal)
        pay(
          deal.principal,
          (principal * total(tranches.map(({ balance }) => balance ?? 0))) / pool[0].opening,
          month + 1,
        );
      const repaid = { ...owed };
      if (deal.losses) pay(deal.losses, lost, month + 1);
      for (const [i, { name, notional }] of tranches.entries()) {
        const written = notional ? 0 : repaid[name] - owed[name];
        if (called) owed[name] = 0;
        record(name, openings[i], due[i], notional ? 0 : openings[i] - owed[name] - written, written);
      }
      record('residual', opening, Math.max(0, interest - total(due)), 0);
      record('collateral', opening, interest, principal + called, lost);
      record('collateral-io', opening, interest, 0);
      record('collateral-po', opening, 0, principal + called, lost);
    }
    return flows;
  };
}

/** Hull-White, Vasicek and G2++ by Brigo and Mercurio's closed forms, for mean reversions well above zero. */
export function scalarRates(deal) {
  const { type, meanReversion, volatilityPct, correlation, discounting, shortRatePct, longRatePct } = deal.rateModel;
  const [a, sigma] = [[meanReversion].flat(), [volatilityPct].flat().map((pct) => pct / 100)];
  const B = (rate, t) => (1 - Math.exp(-rate * t)) / rate;
  const overPairs = (term) =>
    total(a.flatMap((_, f) => a.map((__, g) => sigma[f] * sigma[g] * (f === g ? 1 : correlation) * term(a[f], a[g]))));
  const V = (t) => overPairs((p, q) => (t - B(p, t) - B(q, t) + B(p + q, t)) / (p * q));
  const curve =
    type === 'vasicek'
      ? (t) => (-shortRatePct * B(a[0], t) - longRatePct * (t - B(a[0], t))) / 100 + V(t) / 2
      : buildCurve(deal.curve);
  const steps = upTo(lastMonth(deal) + 1);
  const left = discounting === 'right-endpoint' ? 0 : 0.5;
  // The variance of the trapezoid sum, from each earlier month's shock in turn.
  const reach = (rate, n) =>
    ((1 - Math.exp((-rate * (n + 1)) / 12)) / (1 - Math.exp(-rate / 12)) - Math.exp((-rate * n) / 12) / 2) / 12;
  const shocks = steps.map((n) => overPairs((p, q) => B(p + q, 1 / 12) * reach(p, n) * reach(q, n)));
  const drift = steps.map((k) => (left ? total(shocks.slice(0, k)) : V(k / 12)) / 2);
  const bond = (term) => {
    const levels = steps.map(
      (k) => curve(k / 12 + term) - curve(k / 12) + (V(term) - V(k / 12 + term) + V(k / 12)) / 2,
    );
    const loadings = a.map((rate) => B(rate, term));
    return (k, x) => levels[k] - loadings[0] * x[0] - (loadings[1] ?? 0) * (x[1] ?? 0);
  };
  const [long, short, year] = [bond(10), bond(1 / 12), bond(1)];
  const deviations = a.map((rate, f) => sigma[f] * Math.sqrt(B(2 * rate, 1 / 12)));
  const rho =
    a.length > 1 ? (correlation * B(a[0] + a[1], 1 / 12)) / Math.sqrt(B(2 * a[0], 1 / 12) * B(2 * a[1], 1 / 12)) : 0;
  const decays = a.map((rate) => Math.exp(-rate / 12));
  return (innovations) => {
    const [states, sums] = [[a.map(() => 0)], [0]];
    for (let k = 0; k < steps.length - 1; k++) {
      const [first, second] = [innovations[k * a.length], innovations[k * a.length + 1]];
      states.push(
        states[k].map(
          (x, f) => x * decays[f] + deviations[f] * (f ? rho * first + Math.sqrt(1 - rho ** 2) * second : first),
        ),
      );
      sums.push(sums[k] + (left * total(states[k]) + (1 - left) * total(states[k + 1])) / 12);
    }
    return {
      tenYear: (k) => -long(k, states[k]) / 10,
      index: (k) => 12 * (Math.exp(-short(k, states[k])) - 1),
      loanIndex(_, k) {
        const forward = curve(k / 12) - curve(k / 12 + 1);
        return 2 * Math.expm1(forward / 2) + Math.exp(forward / 2) * (-year(k, states[k]) - forward);
      },
      discount: (k, time) => Math.exp(curve(time) - sums[k] - drift[k]),
    };
  };
}

/** Gives a function from one path's innovations to each instrument's value. */
export function scalarValuer(deal, oas = 0, ratesOf = scalarRates(deal)) {
  const waterfall = scalarWaterfall(deal);
  const [year, month, day] = deal.settlement.split('-').map(Number);
  const day30 = month === 2 && day === new Date(year, 2, 0).getDate() ? 30 : Math.min(30, day);
  const times = upTo(lastMonth(deal)).map((k) => (30 * (k + 1) + 1 + (deal.paymentDelayDays ?? 0) - day30) / 360);
  return (innovations) => {
    const rates = ratesOf(innovations);
    const discounts = times.map((time, k) => rates.discount(k + 1, time) * Math.exp(-oas * time));
    const values = Object.entries(waterfall(rates)).map(([name, flows]) => [
      name,
      total(discounts.map((factor, k) => factor * (flows.interest[k] + flows.principal[k]))),
    ]);
    return Object.fromEntries(values);
  };
}
