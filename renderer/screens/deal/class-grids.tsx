import type { ReactElement, ReactNode } from 'react';
import { compact, unusedName } from '../../../app/deal/references.ts';
import type { Deal } from '../../../app/deal/schema.ts';
import { type Coupon, couponInWords, readCoupon } from '../../../app/deal/words/coupon.ts';
import { money } from '../../../app/report/format.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { type Bond, cents, type Floater, type Tranche } from '../../../engine/mortgage/deal.ts';
import { type Codec, NAME, NOTIONAL, PERCENT, TEXT } from '../../components/codecs.ts';
import { useSwitcher } from '../../components/field.tsx';
import type { GridColumn, GridSpec } from '../../components/grid-spec.ts';
import { followRename, typedTotal, withoutName } from '../../state/deal-edits.ts';
import { useDocuments, useValue } from '../../state/documents.ts';
import { ownersOf, placesIn } from '../../state/owners.ts';
import { showsMore } from './collateral-grid.ts';

/** A class that becomes a SOFR floater has no delay, unless it has been given one. */
function withCoupon(bond: Bond, coupon: Coupon): Bond {
  const fresh = coupon.floater?.index && !bond.floater && bond.delayDays === undefined;
  return compact({
    ...bond,
    couponPct: undefined,
    floater: undefined,
    netWacLessPct: undefined,
    ...coupon,
    ...(fresh && { delayDays: 0 }),
  });
}

/** It edits the whole class. Text that is not yet a coupon is kept beside the last one that was. */
const COUPON: Codec = {
  show(value) {
    const bond = (value ?? {}) as Bond;
    return bond.couponPct === undefined ? couponInWords(bond) : String(bond.couponPct);
  },
  read(text, bond) {
    const coupon = text.trim() ? readCoupon(text) : {};
    return typeof coupon === 'string' ? { ...(bond as Bond), couponPct: text } : withCoupon(bond as Bond, coupon);
  },
  fault(value) {
    const typed = (value as Bond | undefined)?.couponPct;
    return typeof typed === 'string' ? String(readCoupon(typed)) : undefined;
  },
};

/** A part of a floater's formula, for a pasted table that gives it a column. */
function floaterPart(label: string, key: keyof Floater, spellings?: string): GridColumn {
  const read = (text: string, now: unknown): Bond => {
    const bond = now as Bond;
    return withCoupon(bond, { floater: { index: 'sofr', marginPct: 0, ...bond.floater, [key]: PERCENT.read(text) } });
  };
  return {
    label,
    spellings,
    field: [],
    width: 0,
    codec: { show: () => '', read },
    faultsOf: () => ['floater'],
    when: () => false,
  };
}

function commonColumns(list: 'tranches' | 'exchangeables', second: GridColumn): GridColumn[] {
  const once = (field: keyof Bond) => (deal: Deal) =>
    showsMore() || deal[list]?.some((bond) => bond[field] !== undefined);
  const own = list === 'tranches';
  return [
    { label: 'Name', spellings: 'class tranche', field: ['name'], width: 8, codec: NAME, follow: followRename },
    second,
    {
      label: 'Coupon (%)',
      spellings: 'rate interestrate formula',
      field: [],
      width: 34,
      codec: COUPON,
      placeholder: own ? undefined : "Its parts' interest",
      faultsOf: ({ floater, netWacLessPct }: Bond) => [
        floater ? 'floater' : netWacLessPct === undefined ? 'couponPct' : 'netWacLessPct',
      ],
    },
    { label: 'IO notional', spellings: 'notional', field: ['notional'], width: 13, codec: NOTIONAL },
    { label: 'Delay (days)', field: ['delayDays'], width: 7, when: once('delayDays') },
    { label: 'CUSIP', spellings: 'cusipnumber', field: ['cusip'], width: 13, codec: TEXT, when: once('cusip') },
    { label: 'Original balance', spellings: 'originalface', field: ['originalBalance'], width: 16, when: showsMore },
    floaterPart('Margin', 'marginPct', 'spread'),
    floaterPart('Multiplier', 'multiplier', 'index'),
    floaterPart('Floor', 'floorPct', 'minimumrate'),
    floaterPart('Cap', 'capPct', 'maximumrate'),
  ];
}

/** A new Z bond's interest goes to the class above it, until its rule is typed. */
function AccrualCheck({ row }: { row: number }): ReactElement {
  const path = ['tranches', row, 'accrualTo'];
  const accrues = useValue(path) !== undefined;
  const above = useDocuments(
    ({ deal }) => deal.data.tranches?.slice(0, row).findLast(({ notional }) => !notional)?.name ?? '',
  );
  const switchTo = useSwitcher(path, String(accrues));
  return (
    <input
      type="checkbox"
      aria-label={`Z bond, class ${row + 1}`}
      checked={accrues}
      onChange={() => switchTo(String(!accrues), accrues ? undefined : above)}
    />
  );
}

function Standing({ row }: { row: number }): ReactNode {
  const { name, balance, originalBalance, notional } = useValue<Tranche | undefined>(['tranches', row]) ?? {};
  const placed = useDocuments(({ deal }) => ownersOf(deal.data).has(name as string));
  if (!placed && !notional)
    return (
      <span className="tag" title="No principal rule names this class yet">
        Unplaced
      </span>
    );
  return typeof balance === 'number' && originalBalance ? (
    <span className="cell-text" title="Factor">
      {money(balance / originalBalance, 6)}
    </span>
  ) : (
    <span />
  );
}

function letterName(deal: Deal): string {
  return unusedName(deal, (i) => String.fromCharCode(65 + (i % 26)) + (i < 26 ? '' : Math.floor(i / 26)));
}

export function classGrid(pool: number): GridSpec {
  const needsStanding = (deal: Deal): unknown =>
    deal.tranches?.some(
      ({ name, notional, originalBalance }) => originalBalance || !(notional || ownersOf(deal).has(name)),
    );
  return {
    title: 'Classes',
    noun: 'class',
    path: ['tranches'],
    limit: LIMITS.classes,
    columns: [
      ...commonColumns('tranches', {
        label: 'Balance',
        spellings: 'size face principal currentbalance originalbalance originalclassbalance',
        field: ['balance'],
        width: 16,
      }),
      { label: 'Z', field: ['accrualTo'], width: 4, control: (row) => <AccrualCheck row={row} /> },
      { label: 'Factor', field: [], width: 11, control: (row) => <Standing row={row} />, when: needsStanding },
    ],
    shown: (deal: Deal) => placesIn(deal, deal.tranches, pool),
    newRow(deal: Deal) {
      const lines = deal.collateral.filter(({ group }) => group === deal.collateralGroups?.[pool]?.name);
      const left = cents(
        typedTotal(lines) - typedTotal(placesIn(deal, deal.tranches, pool).map((i) => deal.tranches?.[i] ?? {})),
      );
      return { name: letterName(deal), ...(left > 0 && { balance: left }), couponPct: lines[0]?.netCouponPct ?? 0 };
    },
    forget: withoutName,
  };
}

export function exchangeableGrid(pool: number): GridSpec {
  return {
    title: 'Exchangeable classes',
    noun: 'exchangeable',
    path: ['exchangeables'],
    limit: LIMITS.classes,
    columns: commonColumns('exchangeables', {
      label: 'Made of',
      spellings: 'from',
      field: ['from'],
      width: 26,
      codec: NOTIONAL,
      placeholder: 'A + 50% B',
    }),
    shown: (deal: Deal) => placesIn(deal, deal.exchangeables, pool),
    newRow: (deal: Deal) => ({ name: letterName(deal) }),
    forget: withoutName,
  };
}
