// The survey rates that were last imported. A market's mortgage rate follows its date through them.

import { useMemo } from 'react';
import type { MarketFile } from '../../app/deal/market-file.ts';
import type { FileRef } from '../../app/import/file.ts';
import { FRESH_DAYS, ratesAt } from '../../app/jobs/prepayment/mortgage-rates.ts';
import { plain } from '../../app/report/format.ts';
import { attempt } from '../../engine/errors.ts';
import { daysBetween, isDate } from '../../engine/market/dates.ts';
import type { PrepaymentSpec } from '../../engine/mortgage/collateral/prepayment/model.ts';
import { notify, setPreferences, useSession } from './session.ts';

export function keepSurvey(quotes: [date: string, ratePct: number][]): void {
  setPreferences({ survey: quotes.slice(-4000).join('\n') });
}

/** As a file that a job can read. */
export function useSurveyFile(): FileRef | undefined {
  const survey = useSession(({ preferences }) => preferences.survey);
  return useMemo(
    () => (survey ? { name: 'The imported mortgage rates', text: `DATE,MORTGAGE30US\n${survey}` } : undefined),
    [survey],
  );
}

type Rates = Pick<PrepaymentSpec, 'mortgageRatePct' | 'mortgageRateHistoryPct'>;

function fromSurvey(date: string): Rates | undefined {
  const lines = useSession.getState().preferences.survey?.split('\n') ?? [];
  const quotes = lines.map((line, row) => ({ row, date: line.slice(0, 10), ratePct: Number(line.slice(11)) }));
  const found = quotes.length ? attempt(() => ratesAt(quotes, date, undefined)) : '';
  if (typeof found === 'string' || daysBetween(found.latest.date, date) > FRESH_DAYS) return undefined;
  return { mortgageRatePct: found.mortgageRatePct, mortgageRateHistoryPct: found.mortgageRateHistoryPct };
}

/** After an edit that gave the curve another date, and left the prepayment model alone. A deal's history stays that of its settlement. */
export function followingDate<Market extends MarketFile>(market: Market, before: Market): Market {
  const [{ prepayment, curve: { date = '' } = {} }, was = ''] = [market, before.curve?.date];
  const isUntouched = JSON.stringify(prepayment) === JSON.stringify(before.prepayment);
  if (prepayment?.type !== 'agency' || date === was || !isDate(date) || !isUntouched) return market;
  const isDeal = 'settlement' in market;
  const rates = fromSurvey(date);
  useSession.setState(({ notices }) => ({
    notices: notices.filter(({ text }) => !text.startsWith('The mortgage rate')),
  }));
  if (rates) notify(`The mortgage rate is now ${plain(rates.mortgageRatePct as number)}%, which is that of ${date}.`);
  else if (isDate(was) && Math.abs(daysBetween(was, date)) > FRESH_DAYS)
    notify(
      `The mortgage rate stays at ${prepayment.mortgageRatePct}%, since no imported rates reach ${date}. Import newer ones, or type it.`,
      true,
    );
  return rates
    ? { ...market, prepayment: { ...prepayment, ...(isDeal ? { mortgageRatePct: rates.mortgageRatePct } : rates) } }
    : market;
}
