import type { Wanted } from '../table/columns.ts';

export const HOLDING_WANTS = {
  deal: ['deal'],
  class: ['class'],
  name: ['name'],
  description: ['description'],
  cusip: ['cusip', 'isin'],
  identifier: ['identifier'],
  pool: ['poolNumber'],
  contract: ['contract'],
  face: ['face', 'par', 'notional', 'balance', 'quantity'],
  /** The New York Fed has its Treasuries' amounts in one column, and its pools' in another. */
  par: ['par'],
  originalFace: ['originalBalance'],
  contracts: ['contracts'],
  side: ['side'],
  price: ['price', 'bid'],
  marketValue: ['marketValue'],
  currency: ['currency'],
  type: ['securityType'],
  couponType: ['product'],
  program: ['program'],
  coupon: ['coupon', 'netRate', 'currentRate', 'rate'],
  wac: ['wac'],
  term: ['term'],
  wam: ['wam'],
  age: ['age'],
  maturity: ['maturity'],
  issued: ['issued'],
  loanSize: ['loanSize'],
  factor: ['factor'],
  settlement: ['settlement'],
  asOf: ['period'],
  delay: ['delay'],
  interestOnly: ['interestOnlyLeft'],
  index: ['index'],
  margin: ['margin'],
  reset: ['monthsToReset'],
  resetEvery: ['resetEvery'],
  firstCap: ['firstCap'],
  periodicCap: ['periodicCap'],
  lifeCap: ['lifeCap'],
  floor: ['floor'],
} satisfies Wanted<string>;

/** For want of a price, a column of these gives the quotes, with this after each. */
export const QUOTE_UNITS = { oas: ' OAS', discountMargin: ' DM', spread: ' I', yield: '%' };

export type HoldingColumn = keyof typeof HOLDING_WANTS;
