// A deal's terms and assumptions as sections of a report.
import { type Field, withDefaults } from '../../engine/fields.ts';
import { CURVE_TYPES, type CurveSpec } from '../../engine/market/bootstrap.ts';
import type { RateModelSpec } from '../../engine/market/rates/model.ts';
import { RATE_MODELS } from '../../engine/market/rates/models.ts';
import type { CollateralLine } from '../../engine/mortgage/collateral/line.ts';
import { PREPAYMENT_MODELS } from '../../engine/mortgage/collateral/prepayment/models.ts';
import { couponInWords, kindInWords, ruleInWords, scheduleInWords } from '../deal/describe.ts';
import type { Deal } from '../deal/schema.ts';
import { plain } from './format.ts';
import { type Facts, facts, type Section, type Table, table } from './model.ts';

function parameters(fields: Field[], spec: object): [string, string][] {
  const values = withDefaults(fields, spec) as Record<string, number | number[]>;
  return fields.map(({ key, label }) => [label, [values[key]].flat().map(plain).join(', ')]);
}

export function rateModelFacts(spec: RateModelSpec, title = 'Rate model'): Facts {
  const { label, fields } = RATE_MODELS[spec.type];
  return facts(title, [['Model', label], ...parameters(fields, spec), ['Discounting', spec.discounting]]);
}

export function collateralTable(lines: CollateralLine[], title = 'Collateral'): Table {
  return table(title, lines, [
    ['Line', undefined, (line, i) => line.name || String(i + 1)],
    ['Balance', 2, (line) => line.balance],
    ['WAC (%)', 4, (line) => line.wacPct],
    ['Net coupon (%)', 4, (line) => line.netCouponPct],
    ['WAM (months)', 0, (line) => line.wamMonths],
    ['Age (months)', 0, (line) => line.ageMonths],
    ['Factor', 4, (line) => line.factor ?? 1],
  ]);
}

export function curveSection(curve: CurveSpec): Section {
  const dated = curve.date ? `, ${curve.date}` : '';
  if (curve.type === 'flat')
    return facts(`Curve${dated}`, [['Flat, continuously compounded', `${plain(curve.ratePct)}%`]]);
  return table(`Curve: ${CURVE_TYPES[curve.type].label}${dated}`, curve.points, [
    ['Tenor', undefined, (point) => point.tenor],
    ['Rate (%)', 4, (point) => point.ratePct],
  ]);
}

function structureSections({ tranches, groups = [], principal }: Deal): Section[] {
  if (!tranches?.length) return [];
  return [
    table('Classes', tranches, [
      ['Class', undefined, (tranche) => tranche.name],
      ['Balance', 2, (tranche) => tranche.balance],
      ['Type', undefined, kindInWords],
      ['Coupon', undefined, couponInWords],
    ]),
    facts('Payment rules', [
      ...tranches.map(({ name, accrualTo }): [string, string | false] => [
        `${name}'s accrued interest pays`,
        accrualTo !== undefined && `${ruleInWords(accrualTo)}, then ${name} itself`,
      ]),
      ["The collateral's principal pays", principal !== undefined && ruleInWords(principal)],
      ...groups.map(({ name, pay, schedule }): [string, string] => [
        `${name} pays`,
        `${ruleInWords(pay)}${schedule ? `. Schedule: ${scheduleInWords(schedule)}` : ''}`,
      ]),
    ]),
  ];
}

export function dealSections(deal: Deal): Section[] {
  const { curve, rateModel, prepayment } = deal;
  const prepay = prepayment && PREPAYMENT_MODELS[prepayment.type];
  return [
    facts('Deal', [
      ['Settlement', deal.settlement],
      ['Payment delay', `${deal.paymentDelayDays ?? 0} days`],
      ['Notes', deal.notes],
    ]),
    collateralTable(deal.collateral),
    ...structureSections(deal),
    ...(curve && !(rateModel && RATE_MODELS[rateModel.type].curve) ? [curveSection(curve)] : []),
    ...(rateModel ? [rateModelFacts(rateModel)] : []),
    ...(prepay
      ? [
          facts('Prepayment model', [
            ['Model', `${prepay.label}. It is a textbook model, not fitted to today's loans.`],
            ...parameters(prepay.fields, prepayment),
          ]),
        ]
      : []),
  ];
}
