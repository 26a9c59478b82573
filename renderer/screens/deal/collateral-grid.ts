import { compact } from '../../../app/deal/references.ts';
import type { Deal } from '../../../app/deal/schema.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { Adjustable, CollateralLine } from '../../../engine/mortgage/collateral/line.ts';
import { type Codec, TEXT } from '../../components/codecs.ts';
import { type GridColumn, type GridSpec, placesShown } from '../../components/grid-spec.ts';
import { valueAt } from '../../state/paths.ts';
import { useSession } from '../../state/session.ts';

/** The check of the Deal screen that shows the columns that most deals do without. */
export function showsMore(): boolean {
  return useSession.getState().options['more columns'] === true;
}

/** A column that is shown on request, or once a line has something in it. */
function optional(column: GridColumn): GridColumn {
  return {
    ...column,
    when: (deal: Deal) => showsMore() || deal.collateral.some((line) => valueAt(line, column.field) !== undefined),
  };
}

/** Any start of one of the words stands for it. */
function choiceOf(words: string[]): Codec {
  return {
    show: TEXT.show,
    read: (text) =>
      words.find((each) => text.trim() && each.toLowerCase().startsWith(text.trim().toLowerCase())) ??
      (text.trim() || undefined),
  };
}

const PROGRAM = choiceOf(['conventional', 'ginnie']);

export function collateralGrid(pool: number): GridSpec {
  const groupOf = (deal: Deal): string | undefined => deal.collateralGroups?.[pool]?.name;
  const isStray = (deal: Deal, { group }: CollateralLine): boolean =>
    !(deal.collateralGroups ?? [{ name: undefined }]).some(({ name }) => name === group);
  return {
    title: 'Collateral',
    noun: 'line',
    path: ['collateral'],
    limit: LIMITS.collateralLines,
    required: true,
    columns: [
      { label: 'Balance', spellings: 'currentbalance principalbalance currentface upb', field: ['balance'], width: 15 },
      { label: 'WAC (%)', spellings: 'gwac grosswac grosscoupon noterate interestrate', field: ['wacPct'], width: 9 },
      {
        label: 'Net coupon (%)',
        spellings: 'net netrate netwac coupon passthroughrate',
        field: ['netCouponPct'],
        width: 10,
      },
      { label: 'WAM (months)', spellings: 'warm remainingterm', field: ['wamMonths'], width: 9 },
      { label: 'Age (months)', spellings: 'wala loanage', field: ['ageMonths'], width: 9 },
      { label: 'Factor', field: ['factor'], width: 9, placeholder: '1' },
      optional({ label: 'Name', spellings: 'pool line', field: ['name'], width: 12, codec: TEXT }),
      optional({ label: 'Program', field: ['program'], width: 12, codec: PROGRAM, placeholder: 'conventional' }),
      optional({ label: 'Loan size', spellings: 'als averageloansize', field: ['loanSize'], width: 10 }),
      optional({ label: 'SATO (%)', field: ['satoPct'], width: 8 }),
      optional({ label: 'IO (months)', spellings: 'interestonly ioterm', field: ['interestOnlyMonths'], width: 9 }),
      optional({
        label: 'Amortisation (months)',
        spellings: 'amortization amortizationterm',
        field: ['amortisationMonths'],
        width: 12,
      }),
      optional({
        label: 'ARM index',
        spellings: 'index',
        field: ['adjustable', 'index'],
        width: 8,
        codec: choiceOf(['sofr', '1Y']),
        placeholder: 'Fixed',
      }),
      {
        label: 'Group',
        field: ['group'],
        width: 10,
        codec: TEXT,
        when: (deal: Deal) => deal.collateral.some((line) => isStray(deal, line)),
      },
    ],
    shown: (deal: Deal) =>
      deal.collateral.flatMap((line, i) => (line.group === groupOf(deal) || isStray(deal, line) ? [i] : [])),
    newRow: (deal: Deal) => compact({ group: groupOf(deal) }),
  };
}

const RESETS: [label: string, field: keyof Adjustable, placeholder?: string][] = [
  ['Margin (%)', 'marginPct'],
  ['First reset (months)', 'firstResetMonths'],
  ['Reset every (months)', 'resetEveryMonths'],
  ['First cap (%)', 'firstCapPct', 'Periodic'],
  ['Periodic cap (%)', 'periodicCapPct', 'None'],
  ['Life cap (%)', 'capPct', 'None'],
  ['Floor (%)', 'floorPct', '0'],
];

/** The lines that have been given an index. */
export function adjustableGrid(pool: number): GridSpec {
  const lines = collateralGrid(pool);
  return {
    ...lines,
    title: 'Adjustable rates',
    noun: 'adjustable line',
    columns: [
      { label: 'Line', field: ['name'], width: 4, control: (row) => row + 1 },
      ...RESETS.map(([label, field, placeholder]) => ({ label, field: ['adjustable', field], width: 9, placeholder })),
    ],
    shown: (deal: Deal) => placesShown(deal, lines).filter((i) => deal.collateral[i].adjustable),
    newRow: (deal: never) => ({ ...lines.newRow(deal), adjustable: { index: 'sofr' } }),
  };
}
