import { Deal, Line, Month, PoolRow, Scenario } from '../layout';
import { amortise, prepayments, refinancing } from './pool';
import { ROW } from './rows';
import { discountMonth, waterfall } from './waterfall';

function figure(record: usize, field: i32): f64 {
  return load<f64>(record + <usize>field * 8);
}

/** Adding 2^52 leaves a whole number in the low bits, far sooner than a conversion does. */
function address(record: usize, field: i32): usize {
  return <usize>reinterpret<u64>(figure(record, field) + 4503599627370496.0);
}

function payDown(deal: usize, scenario: usize, now: usize, k: i32): void {
  const zeros = address(deal, Deal.Work);
  const driver = zeros + 3 * ROW;
  const totals = address(deal, Deal.Rows) + <usize>PoolRow.Closing * ROW;
  const rate = address(now, Month.RateRow);
  const end = address(deal, Deal.Lines) + address(deal, Deal.LineCount) * Line.Size * 8;
  for (let line = address(deal, Deal.Lines), sofar = zeros; line < end; line += Line.Size * 8) {
    if (<f64>k >= figure(line, Line.Months)) continue;
    if (rate) {
      const shift = figure(now, Month.RateShift) + figure(scenario, Scenario.PerWac) * figure(line, Line.Wac);
      const slope = figure(now, Month.RateSlope);
      const followed = address(line, Line.Followed);
      if (followed)
        refinancing(
          rate,
          shift,
          slope,
          driver,
          address(followed, 3 * k),
          figure(followed, 3 * k + 1),
          figure(followed, 3 * k + 2),
        );
      else refinancing(rate, shift, slope, driver, driver + 2 * ROW, 0, 0);
    }
    const size =
      figure(now, Month.Seasonal) *
      min(1.0, (figure(line, Line.Age) + <f64>(k + 1)) / figure(scenario, Scenario.RampMonths));
    const balance = address(line, Line.Balance);
    const form = prepayments(
      driver,
      figure(scenario, Scenario.Level) * size,
      figure(scenario, Scenario.Swing) * size,
      balance,
      figure(scenario, Scenario.Floor),
      figure(scenario, Scenario.Burnout) * figure(line, Line.FactorPerUnit),
      figure(scenario, Scenario.Annual) > 0,
      driver + ROW,
    );
    amortise(
      balance,
      driver + ROW,
      form,
      figure(address(line, Line.Kept), k),
      figure(line, Line.Coupon),
      sofar,
      totals,
    );
    sofar = totals;
  }
}

/** Runs the months after `from`, up to `to`, adding discounted cash to `values` and, unless it is zero, to `flows`. */
export function months(deal: usize, scenario: usize, from: i32, to: i32, values: usize, flows: usize): void {
  const rows = address(deal, Deal.Rows);
  const live = address(deal, Deal.Live);
  const holdings = address(deal, Deal.HoldingCount);
  for (let k = from; k < to; k++) {
    const now = address(scenario, Scenario.Months) + <usize>k * Month.Size * 8;
    payDown(deal, scenario, now, k);
    waterfall(
      address(deal, Deal.Codes),
      address(deal, Deal.Weights),
      <i32>address(deal, Deal.StepCount),
      rows,
      live,
      address(deal, Deal.Schedules) + <usize>k * address(deal, Deal.ScheduleCount) * 8,
      address(now, Month.IndexRow),
      figure(now, Month.IndexScale),
      figure(now, Month.IndexShift),
    );
    discountMonth(
      address(deal, Deal.Holdings),
      address(deal, Deal.Coupons),
      <i32>holdings,
      address(deal, Deal.Spreads) + <usize>k * holdings * 8,
      rows,
      live,
      address(now, Month.DiscountRow),
      figure(now, Month.DiscountScale),
      values,
      address(deal, Deal.PathWeights),
      flows ? flows + <usize>k * holdings * 8 : 0,
    );
  }
}
