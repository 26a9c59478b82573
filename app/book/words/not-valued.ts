// Words that rule a security out, each with its reason.

export const REMIC = "A REMIC class, which needs its deal: put the deal's file in the library, with the class's CUSIP.";
export const DEBENTURE = "An agency's debenture, which is not modelled.";
export const FLOATING_TREASURY = 'A floating-rate Treasury, which is not modelled.';

const NOT_VALUED: [words: RegExp, reason: string][] = [
  [
    /\b(CMBS|DUS|ACES|MULTI.?FAMILY|COMMERCIAL M\w*|PROJECT LOAN|FHMS|FREMF|K-?\d{3,4})\b/,
    'A multifamily or commercial security, whose loans the model does not cover.',
  ],
  [
    /\b(STACR|CAS|CONNECTICUT AVE\w*|CREDIT RISK|HECM|HMBS)\b/,
    'A credit-risk or reverse-mortgage security, which is not modelled.',
  ],
  [/\b(REMICS?|CMOS?|FNR|FHR|GNR|FNS|FHS|MULTI.?CL\w*|COLLATERALI[SZ]ED MORT\w*)\b/, REMIC],
  [
    /\b(TIPS?|TII|CPI|INFL|INFLA\w*|INDEX.LINKED|I\/L|INF IX|IPS)\b/,
    'An inflation-linked bond, which is not modelled.',
  ],
  [/\b(FHLB|FFCB|HOME LO?A?N (BANKS?|BKS?)|FARM CREDIT|FARMER MAC|AGENCY DEBTS?)\b/, DEBENTURE],
  [
    /\b(SWAPTIONS?|OPTIONS?|CDS|CDX|CREDIT DEFAULT|TOTAL RETURN)\b/,
    'An option or another derivative that is not modelled.',
  ],
  [
    /\b(CASH(?! M\w* BILL)|MONEY MARKET|MMF|REPO|REPURCHASE|FUND|ETF)\b/,
    'Cash or a fund, which has no terms to value.',
  ],
];

export const reasonAgainst = (text: string): string | undefined => NOT_VALUED.find(([words]) => words.test(text))?.[1];
