import { InputError } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { withDefaultSpeed } from '../../../engine/mortgage/collateral/defaults.ts';
import { monthsOf } from '../../../engine/mortgage/collateral/line.ts';
import { indicesOf } from '../../../engine/mortgage/collateral/note-rate.ts';
import { agedSpec } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { atSpeeds } from '../../../engine/mortgage/structure/projection.ts';
import { observedSmm, rolledTerms } from '../../../engine/mortgage/structure/rolling.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { dealIssues } from '../../deal/check.ts';
import { inOldestFormat } from '../../deal/format.ts';
import { compact } from '../../deal/references.ts';
import { type Deal, dateSchema, ratePctSchema } from '../../deal/schema.ts';
import { curveWarnings, termWarnings } from '../../deal/warnings.ts';
import type { DateOrder } from '../../import/dates.ts';
import { importFactors } from '../../import/factors.ts';
import { type FileRef, fileSchema, naming } from '../../import/file.ts';
import { tableShape } from '../../import/table.ts';
import { record, refuse } from '../../issues.ts';
import { poolSections } from '../../report/deal-terms.ts';
import { facts } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { fileOptionsShape, SHEET_FLAG } from '../table-flags.ts';
import { INDEX_FLAG, SPEEDS } from '../tables/static.ts';
import { fromFactors, withBalances } from './roll-factors.ts';

export interface RollRequest {
  deal: Deal;
  to: string;
  psa?: number;
  cpr?: number;
  factors?: FileRef;
  sheet?: string;
  dateOrder?: DateOrder;
  index?: number;
}

export interface RollResult extends Warned {
  deal: Deal;
  months: number;
}

function droppedWarnings(deal: Deal): string[] {
  const dropped = [
    Object.keys(deal.prices ?? {}).length && 'market prices',
    [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])].some(
      ({ floater }) => floater?.currentCouponPct !== undefined,
    ) && "floaters' current coupons",
    deal.printedTables && 'printed tables',
  ].filter(Boolean);
  return dropped.length
    ? [`These were for ${deal.settlement}, and are left out of the rolled deal: ${dropped.join(', ')}.`]
    : [];
}

export const roll: Job<RollRequest, RollResult> = {
  title: 'Roll forward',
  summary: 'bring a deal to a later date, at a speed or from actual factors',
  argument: 'deal',
  takesCurve: true,
  flags: [
    { usage: '--to <date>', kind: 'text', help: 'the new settlement date, YYYY-MM-DD' },
    { usage: '--psa <speed>', kind: 'number', help: 'the speed over the months between' },
    { usage: '--cpr <pct>', kind: 'number', help: 'or a constant CPR' },
    { usage: '--factors <file>', kind: 'file', help: 'or a table of collateral or class factors' },
    INDEX_FLAG,
    SHEET_FLAG,
  ],
  output: { help: 'write the rolled deal', of: ({ deal }) => deal },
  examples: [
    'roll deal.json --to 2028-09-26 --psa 250 --output seasoned.json',
    'roll deal.json --to 2026-06-30 --factors factors.csv',
  ],
  schema: record({
    deal: dealField,
    to: dateSchema,
    psa: SPEEDS.psa.optional(),
    cpr: SPEEDS.cpr.optional(),
    factors: fileSchema.optional(),
    sheet: tableShape.sheet,
    dateOrder: fileOptionsShape.dateOrder,
    index: ratePctSchema.optional(),
  }),

  async run(request, context) {
    const { deal, to, psa, cpr, factors: file, index } = request;
    const months = monthsBetween(deal.settlement, to);
    if (months < 0)
      throw new InputError(
        `to: ${to} is before the deal's settlement on ${deal.settlement}. A deal can only be rolled forward.`,
      );
    if (!months) return { deal: { ...deal, settlement: to }, months, warnings: [] };
    if (months >= monthsOf(deal.collateral))
      throw new InputError(`to: the collateral has matured by ${to}. Choose an earlier date.`);
    if ([psa, cpr, file].filter((given) => given !== undefined).length !== 1)
      throw new InputError('Say how the collateral paid: give one of psa, cpr and factors, such as --psa 150.');
    const structure = resolveStructure(deal);
    const actual =
      file &&
      (await naming(file.name, async () => {
        const { factors, warnings } = await importFactors({ ...request, file }, context);
        const found = fromFactors(deal, factors, to);
        return { ...found, warnings: [...warnings, ...found.warnings] };
      }));
    const curve = curveOf(deal);
    if (
      index === undefined &&
      !curve &&
      (indicesOf(deal.collateral).length ||
        deal.tranches?.some(({ floater, accrualTo }) => floater && accrualTo !== undefined))
    )
      throw new InputError(
        'index: the balances depend on the index of adjustable loans or a floating Z bond. Give its level, or a curve.',
      );
    // Factors already hold whatever defaulted.
    const paid = actual
      ? resolveStructure({ ...deal, defaults: deal.defaults && withDefaultSpeed(deal.defaults, 'cdr', 0) })
      : structure;
    const terms = rolledTerms(paid, to, {
      ...atSpeeds(psa === undefined ? 'cpr' : 'psa', [psa ?? cpr ?? 0]),
      smm: actual && observedSmm(deal, actual.observations),
      curve,
      indexLevels: index === undefined ? undefined : [index / 100],
    });
    const aged = {
      ...deal,
      ...terms,
      defaults: deal.defaults,
      prepayment: deal.prepayment && agedSpec(deal.prepayment, months),
      prices: undefined,
      printedTables: undefined,
    };
    const rolled = inOldestFormat(compact(withBalances(aged, actual?.balances ?? new Map())));
    refuse(dealIssues(rolled));
    return {
      deal: rolled,
      months,
      warnings: [
        ...termWarnings(deal),
        ...(actual?.warnings ?? []),
        ...droppedWarnings(deal),
        ...(deal.defaults?.lagMonths && !actual
          ? [
              'A deal file has no loans in foreclosure, so those that defaulted and are not yet liquidated count as paying again.',
            ]
          : []),
        ...curveWarnings(rolled),
      ],
    };
  },

  sections: ({ deal, months }, request) => [
    facts('Rolled', [
      ['From', request.deal.settlement],
      ['To', `${deal.settlement}, after ${months} payment${months === 1 ? '' : 's'}`],
      [
        'Prepayments',
        request.factors?.name ??
          (request.psa !== undefined ? `${request.psa} PSA` : request.cpr !== undefined && `${request.cpr} CPR`),
      ],
    ]),
    ...poolSections(deal).filter(({ kind }) => kind === 'table'),
  ],
};
