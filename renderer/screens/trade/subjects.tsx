// What the Bond screen values: a class of the open deal, or a pass-through that is typed in.

import { type ReactNode, useId, useMemo, useState } from 'react';
import { marketIn } from '../../../app/deal/market-file.ts';
import { PASS_THROUGH_PROGRAMS } from '../../../app/deal/programs.ts';
import type { BondRequest } from '../../../app/jobs/bond/bond-request.ts';
import { today } from '../../../engine/market/dates.ts';
import type { Bond } from '../../../engine/mortgage/deal.ts';
import { listedNames } from '../../../engine/mortgage/structure/instruments.ts';
import { DATE, NUMBER } from '../../components/codecs.ts';
import { Choice, Entry, Labelled, labelsOf, useFocus } from '../../components/controls.tsx';
import { useToday, useValidDeal } from '../../state/market.ts';
import { useOption, useSession } from '../../state/session.ts';

export interface BondSubject {
  /** Under which its quote is kept. */
  key: string;
  request?: Partial<BondRequest>;
  floats: boolean;
  controls: ReactNode;
}

export function useClassSubject(): BondSubject {
  const [deal, list] = [useValidDeal(), useId()];
  const names = useMemo(() => (deal ? listedNames(deal, false) : []), [deal]);
  const focus = useFocus(names);
  const [typed, setTyped] = useState<string>();
  const bonds: Bond[] = [...(deal?.tranches ?? []), ...(deal?.exchangeables ?? [])];
  function choose(text: string): void {
    setTyped(text);
    const same = (other?: string): boolean => other?.toLowerCase() === text.trim().toLowerCase();
    const name =
      names.find((each) => each === text) ?? names.find(same) ?? bonds.find(({ cusip }) => same(cusip))?.name;
    if (name) useSession.setState({ focus: name });
  }
  const controls = (
    <Labelled label="Class or CUSIP">
      {(id) => (
        <>
          <input
            id={id}
            list={list}
            value={typed ?? focus}
            placeholder={focus}
            spellCheck={false}
            onFocus={() => setTyped('')}
            onBlur={() => setTyped(undefined)}
            onChange={({ target }) => choose(target.value)}
          />
          <datalist id={list}>
            {names.map((name) => (
              <option key={name} value={name} label={bonds.find((each) => each.name === name)?.cusip} />
            ))}
          </datalist>
        </>
      )}
    </Labelled>
  );
  return {
    key: `deal quote ${focus}`,
    request: deal && { deal, class: focus },
    floats: !!bonds.find(({ name }) => name === focus)?.floater,
    controls,
  };
}

const FIELDS = {
  coupon: ['Coupon (%)', ''],
  wac: ['WAC (%)', 'Usual'],
  age: ['Age (months)', '0'],
  term: ['Term (years)', '30'],
};

export function usePassThroughSubject(): BondSubject {
  const [typed, setTyped] = useOption<Record<string, string>>('pass-through', { coupon: '5.5', program: 'umbs' });
  const market = useToday();
  const set = (field: string) => (text: string) => setTyped({ ...typed, [field]: text });
  const numbers = Object.keys(FIELDS).map((field) => [field, NUMBER.read(typed[field] ?? '')]);
  const controls = (
    <>
      {Object.entries(FIELDS).map(([field, [label, usual]]) => (
        <Entry key={field} label={label} value={typed[field] ?? ''} placeholder={usual} onChange={set(field)} />
      ))}
      <Choice
        label="Program"
        value={typed.program}
        choices={labelsOf(PASS_THROUGH_PROGRAMS)}
        onChange={set('program')}
      />
      <Entry label="Settlement" value={typed.settlement ?? ''} placeholder={today()} onChange={set('settlement')} />
    </>
  );
  const request = market && {
    ...Object.fromEntries(numbers),
    program: typed.program,
    settlement: DATE.read(typed.settlement ?? '') ?? today(),
    market: marketIn(market),
  };
  return { key: 'pass-through quote', request, floats: false, controls };
}
