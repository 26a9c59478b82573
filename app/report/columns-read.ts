import type { ColumnsRead } from '../import/table/columns.ts';
import { capitalised } from './format.ts';
import { type Facts, facts } from './model.ts';

const MOST_NAMED = 12;

/** A field's name in words, as `remainingTerm` is "Remaining term". */
function inWords(name: string): string {
  if (/^(wac|wam|cpr|smm|sato|cusip|isin)$/.test(name)) return name.toUpperCase();
  return capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

export function columnsSection({ columns, unused }: ColumnsRead, labels: Record<string, string> = {}): Facts {
  const more = unused.length > MOST_NAMED ? `, and ${unused.length - MOST_NAMED} more` : '';
  return facts('Columns read', [
    ...Object.entries(columns).map(([name, heading]): [string, string] => [labels[name] ?? inWords(name), heading]),
    [
      'Not used',
      unused
        .slice(0, MOST_NAMED)
        .map((heading) => heading.slice(0, 40))
        .join(', ') + more,
    ],
  ]);
}
