const UNITS: [spelling: RegExp, letter: string, years: number][] = [
  [/^d(ys?|ays?)?$/, 'D', 1 / 365],
  [/^w(ks?|eeks?)?$/, 'W', 7 / 365],
  [/^m(os?|ths?|ons?|onths?)?$/, 'M', 1 / 12],
  [/^y(rs?|ears?)?$/, 'Y', 1],
];
const LONGEST_YEARS = 100;

export interface Tenor {
  /** In its standard spelling, such as `1.5M`. */
  label: string;
  years: number;
}

/** Reads `10Y`, `1.5 Month`, `18 MO`, `2-year`, `1Y6M` and `O/N`. */
export function parseTenor(text: string): Tenor | undefined {
  const plain = text.trim().toLowerCase();
  if (/^(o\/?n|overnight)$/.test(plain)) return { label: '1D', years: 1 / 365 };
  const compound = /^(\d{1,3})y ?(\d{1,2})m$/.exec(plain);
  if (compound) return parseTenor(`${12 * Number(compound[1]) + Number(compound[2])}M`);
  const parts = /^(\d{1,5}(?:[.,]\d{1,17})?)[\s_-]{0,3}([a-z]+)\.?$/.exec(plain);
  const unit = parts && UNITS.find(([spelling]) => spelling.test(parts[2]));
  if (!parts || !unit) return undefined;
  const count = Number(parts[1].replace(',', '.'));
  const years = unit[1] === 'M' ? count / 12 : count * unit[2];
  return years >= 1e-3 && years <= LONGEST_YEARS ? { label: `${count}${unit[1]}`, years } : undefined;
}

/** The natural label for a number of years: `6M` for 0.5 or `1M` for 0.0833. */
export function tenorOfYears(years: number): Tenor | undefined {
  const months = Math.round(years * 12);
  if (months === 0 || Math.abs(years * 12 - months) > 0.005) return parseTenor(`${years}Y`);
  return parseTenor(months % 12 === 0 ? `${months / 12}Y` : `${months}M`);
}
