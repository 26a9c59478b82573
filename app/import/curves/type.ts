// What kind of rates a curve file holds, by its own words.
import { CURVE_TYPES, type CurvePoint, type QuotedType } from '../../../engine/market/bootstrap.ts';
import type { Tenor } from '../../../engine/market/tenor.ts';
import { tidy } from '../table/cells.ts';
import { Ambiguity } from '../table/question.ts';
import type { Quotes } from './quotes.ts';

/** The earlier wins, since "SOFR zero rates" are zeros and "par swap rates" are swaps. */
const KINDS: [RegExp, QuotedType][] = [
  [/zero|spot(?!.?(settle|date|start|lag))/i, 'zero'],
  [/(forward|fwd)(?!.?(settle|start))/i, 'forward'],
  [/sofr|swap|\bois\b/i, 'swap'],
  [/\bpar\b|treasury|\bust\b|\bcmt\b/i, 'par'],
];

export function typeNamedIn(text: string): QuotedType | undefined {
  return KINDS.find(([words]) => words.test(text))?.[1];
}

export function askType(text: string, types: QuotedType[]): Ambiguity {
  return new Ambiguity({
    field: 'curveType',
    text,
    choices: Object.fromEntries(types.map((type) => [type, CURVE_TYPES[type].label])),
  });
}

export function typeOf({ clues, likely, warnings }: Quotes, fileName: string): QuotedType {
  const clue = clues.find(typeNamedIn);
  if (clue) {
    const stated = typeNamedIn(clue) as QuotedType;
    if (['zero', 'forward'].includes(stated) && /\bpar\b/i.test(clue))
      throw askType(`"${clue.trim().slice(0, 60)}" names two kinds of rate.`, ['par', stated]);
    return stated;
  }
  const twoSided = /bid/i.test(clues[0] ?? '') && !/yield/i.test(clues[0]);
  const type = typeNamedIn(fileName.replaceAll('_', ' ')) ?? likely ?? (twoSided ? 'swap' : 'par');
  warnings.push(
    `The table does not say what kind of rates it holds. They were read as: ${CURVE_TYPES[type].label}. Set the curve type if they are not.`,
  );
  return type;
}

/** An index's forward rates are simple and actual/360 over its term. */
export function forwardsOfIndex(points: CurvePoint[], { years, label }: Tenor, warnings: string[]): CurvePoint[] {
  warnings.push(
    `The table was read as forward ${label} rates by reset date, and converted from actual/360 to continuous compounding. Each holds until its term ends.`,
  );
  return points.map(({ tenor, ratePct }) => ({
    tenor,
    ratePct: tidy((100 * Math.log1p((ratePct / 100) * years * (365 / 360))) / years),
  }));
}

/** Zero and forward rates are held continuously compounded, whatever the file says that they are. */
export function asContinuous(
  points: CurvePoint[],
  type: QuotedType,
  { clues, publisher, warnings }: Quotes,
): CurvePoint[] {
  const said = /continuous|semi-?annual|annual(ly)?.comp/i.exec(publisher ? '' : clues.join('\n'))?.[0] ?? 'continuous';
  if (!['zero', 'forward'].includes(type) || /^c/i.test(said)) return points;
  const [periods, name] = /^s/i.test(said) ? [2, 'semiannual'] : [1, 'annual'];
  warnings.push(`The rates were converted from ${name} to continuous compounding.`);
  return points.map(({ tenor, ratePct }) => ({
    tenor,
    ratePct: tidy(100 * periods * Math.log1p(ratePct / 100 / periods)),
  }));
}
