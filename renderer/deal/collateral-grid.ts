import { compact } from '../../app/deal/references.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { LIMITS } from '../../engine/limits.ts';
import type { CollateralLine } from '../../engine/mortgage/collateral/line.ts';
import { type Codec, TEXT } from '../components/codecs.ts';
import type { GridColumn, GridSpec } from '../components/grid-spec.ts';
import { valueAt } from '../state/paths.ts';
import { useSession } from '../state/session.ts';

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

const PROGRAM: Codec = {
  show: TEXT.show,
  read: (text) =>
    ['conventional', 'ginnie'].find((each) => text.trim() && each.startsWith(text.trim().toLowerCase())) ??
    (text.trim() || undefined),
};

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
