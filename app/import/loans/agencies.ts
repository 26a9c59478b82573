// The agencies' loan performance data, which download with no headings. Columns count from 1, as in their guides.

import { cellAt } from '../table/cells.ts';
import type { DateOrder } from '../table/dates.ts';

export interface AgencyLayout {
  name: string;
  /** What the cells of some columns must look like. */
  marks: Record<number, RegExp>;
  headings: Record<number, string>;
  dateOrder?: DateOrder;
}

const FREDDIE_LOAN = /^[FA]\d{2,3}Q\d{7,8}$/;
const FANNIE_LOAN = /^\d{8,12}$/;
const FIXED_OR_ARM = /^(FRM|ARM)$/;

const FREDDIE_ORIGINATION = {
  2: 'First Payment Date',
  4: 'Maturity Date',
  11: 'Original UPB',
  13: 'Original Interest Rate',
  16: 'Amortization Type',
  20: 'Loan Sequence Number',
  22: 'Original Loan Term',
};

const LAYOUTS: AgencyLayout[] = [
  {
    // Since July 2026 it has no servicer, and ends with a credit score.
    name: "Freddie Mac's origination file",
    marks: { 16: FIXED_OR_ARM, 20: FREDDIE_LOAN, 30: /^[YN]$/, 31: /^\d*$/ },
    headings: { ...FREDDIE_ORIGINATION, 30: 'Interest Only Indicator' },
  },
  {
    name: "Freddie Mac's origination file",
    marks: { 16: FIXED_OR_ARM, 20: FREDDIE_LOAN },
    headings: { ...FREDDIE_ORIGINATION, 31: 'Interest Only Indicator' },
  },
  {
    name: "Freddie Mac's monthly performance file",
    marks: { 1: FREDDIE_LOAN, 2: /^(19|20)\d{4}$/, 11: /\d/ },
    headings: {
      1: 'Loan Sequence Number',
      2: 'Monthly Reporting Period',
      3: 'Current Actual UPB',
      5: 'Loan Age',
      6: 'Remaining Months to Legal Maturity',
      9: 'Zero Balance Code',
      11: 'Current Interest Rate',
    },
  },
  {
    name: "Fannie Mae's loan performance file",
    marks: { 2: FANNIE_LOAN, 3: /^\d{5,6}$/, 35: FIXED_OR_ARM },
    headings: {
      2: 'Loan Identifier',
      3: 'Monthly Reporting Period',
      8: 'Original Interest Rate',
      9: 'Current Interest Rate',
      10: 'Original UPB',
      12: 'Current Actual UPB',
      13: 'Original Loan Term',
      14: 'Origination Date',
      15: 'First Payment Date',
      16: 'Loan Age',
      17: 'Remaining Months to Legal Maturity',
      18: 'Remaining Months to Maturity',
      19: 'Maturity Date',
      35: 'Amortization Type',
      37: 'Interest Only Loan Indicator',
      38: 'Interest Only First Principal and Interest Payment Date',
      39: 'Months to Amortization',
      44: 'Zero Balance Code',
      90: 'Initial Fixed-Rate Period',
      91: 'Interest Rate Adjustment Frequency',
      92: 'Next Interest Rate Adjustment Date',
      94: 'Index',
      95: 'ARM Cap Structure',
      96: 'Initial Interest Rate Cap Up Percent',
      97: 'Periodic Interest Rate Cap Up Percent',
      98: 'Lifetime Interest Rate Cap Up Percent',
      99: 'Mortgage Margin',
      100: 'ARM Balloon Indicator',
    },
  },
  {
    name: "Fannie Mae's older acquisition file",
    marks: { 1: FANNIE_LOAN, 2: /^[RBC]$/, 22: FIXED_OR_ARM },
    headings: {
      1: 'Loan Identifier',
      4: 'Original Interest Rate',
      5: 'Original UPB',
      6: 'Original Loan Term',
      7: 'Origination Date',
      8: 'First Payment Date',
      22: 'Product Type',
    },
  },
  {
    name: "Fannie Mae's older performance file",
    marks: { 1: FANNIE_LOAN, 2: /^\d\d?\/0?1\/\d{4}$/, 9: /^\d\d?\/\d{4}$/, 12: /^[YN]$/ },
    headings: {
      1: 'Loan Identifier',
      2: 'Monthly Reporting Period',
      4: 'Current Interest Rate',
      5: 'Current Actual UPB',
      6: 'Loan Age',
      7: 'Remaining Months to Legal Maturity',
      8: 'Remaining Months to Maturity',
      9: 'Maturity Date',
      13: 'Zero Balance Code',
    },
    dateOrder: 'mdy',
  },
];

export function agencyLayoutOf(cells: string[]): AgencyLayout | undefined {
  return LAYOUTS.find(({ marks }) =>
    Object.entries(marks).every(([column, mark]) => mark.test(cellAt(cells, Number(column) - 1))),
  );
}
