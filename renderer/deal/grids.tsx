import type { ReactElement } from 'react';
import type { Deal } from '../../app/deal/schema.ts';
import { LIMITS } from '../../engine/limits.ts';
import { NAME, NOTIONAL, TEXT } from '../components/codecs.ts';
import type { GridSpec } from '../components/grid-spec.ts';
import { edit, useValue } from '../state/documents.ts';
import { withValue } from '../state/paths.ts';
import { followRename, reconciled, typedTotal, unusedName } from './edits.ts';

export const COLLATERAL_GRID: GridSpec = {
  title: 'Collateral',
  noun: 'line',
  path: ['collateral'],
  limit: LIMITS.collateralLines,
  columns: [
    { label: 'Balance', spellings: 'currentbalance currentface upb', field: ['balance'], width: 15 },
    { label: 'WAC (%)', spellings: 'gwac grosswac grosscoupon noterate', field: ['wacPct'], width: 10 },
    { label: 'Net coupon (%)', spellings: 'net netrate netwac coupon', field: ['netCouponPct'], width: 11 },
    { label: 'WAM (months)', spellings: 'warm remainingterm', field: ['wamMonths'], width: 10 },
    { label: 'Age (months)', spellings: 'wala loanage', field: ['ageMonths'], width: 10 },
    { label: 'Factor', field: ['factor'], width: 8, placeholder: '1' },
    { label: 'Name', spellings: 'pool line', field: ['name'], width: 12, codec: TEXT },
  ],
  newRow: () => ({}),
};

/** A new Z bond's interest goes to the classes above it. */
function AccrualCheck({ row }: { row: number }): ReactElement {
  const accrues = useValue(['tranches', row, 'accrualTo']) !== undefined;
  const toggle = (deal: Deal): Deal => {
    const above = (deal.tranches ?? [])
      .slice(0, row)
      .filter(({ notional }) => !notional)
      .map(({ name }) => name);
    return withValue(
      deal,
      ['tranches', row, 'accrualTo'],
      accrues ? undefined : above.length ? { sequential: above } : '',
    );
  };
  return (
    <input
      type="checkbox"
      data-path={`tranches[${row}].accrualTo`}
      aria-label={`Z bond, class ${row + 1}`}
      checked={accrues}
      onChange={() => edit('deal', toggle)}
    />
  );
}

/** A class is paid by a coupon or by a formula, so typing one puts the other away. */
function onlyOne(other: 'couponPct' | 'floater') {
  const own = other === 'floater' ? 'couponPct' : 'floater';
  return (deal: Deal, from: unknown, to: unknown): Deal =>
    from === undefined && to !== undefined
      ? {
          ...deal,
          tranches: deal.tranches?.map((each) =>
            each[own] === undefined ? each : withValue(each, [other], undefined),
          ),
        }
      : deal;
}

export const CLASS_GRID: GridSpec = {
  title: 'Classes',
  noun: 'class',
  path: ['tranches'],
  limit: LIMITS.classes,
  columns: [
    { label: 'Name', spellings: 'class tranche', field: ['name'], width: 7, codec: NAME, follow: followRename },
    {
      label: 'Balance',
      spellings: 'size face principal originalbalance currentbalance',
      field: ['balance'],
      width: 17,
    },
    { label: 'Coupon (%)', spellings: 'rate interestrate', field: ['couponPct'], width: 9, follow: onlyOne('floater') },
    { label: 'Margin (%)', field: ['floater', 'marginPct'], width: 9, follow: onlyOne('couponPct') },
    { label: 'Index ×', spellings: 'multiplier', field: ['floater', 'multiplier'], width: 7 },
    { label: 'Floor (%)', field: ['floater', 'floorPct'], width: 7 },
    { label: 'Cap (%)', field: ['floater', 'capPct'], width: 8 },
    {
      label: 'IO notional',
      spellings: 'notional',
      field: ['notional'],
      width: 13,
      codec: NOTIONAL,
      follow: (deal: Deal, from, to) => (!from === !to ? deal : reconciled(deal)),
    },
    { label: 'Z', field: ['accrualTo'], width: 3, control: (row) => <AccrualCheck row={row} /> },
  ],
  newRow(deal: Deal) {
    const left = Math.round(100 * (typedTotal(deal.collateral) - typedTotal(deal.tranches))) / 100;
    const name = unusedName(deal, (i) => String.fromCharCode(65 + (i % 26)) + (i < 26 ? '' : Math.floor(i / 26)));
    return { name, ...(left > 0 && { balance: left }), couponPct: deal.collateral[0]?.netCouponPct ?? 0 };
  },
  tidy: reconciled,
};
