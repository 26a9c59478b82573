// What a search finds: securities first, and then screens, commands and examples.

import { readCusip } from '../../app/book/cusip.ts';
import type { PoolTerms } from '../../app/book/pool-terms.ts';
import { identify } from '../../app/book/security.ts';
import { dateOfMarket } from '../../app/deal/market-file.ts';
import { libraryKeys } from '../../app/jobs/book/holding.ts';
import { COMMANDS, GROUPS } from '../../app/window/commands.ts';
import { attempt } from '../../engine/errors.ts';
import { today } from '../../engine/market/dates.ts';
import { addRows } from '../state/book.ts';
import { useDocuments } from '../state/documents.ts';
import { EXAMPLE_NAMES, openExample } from '../state/files.ts';
import { goTo } from '../state/navigation.ts';
import { reporting, setOption, useSession } from '../state/session.ts';
import { poolFields, showClass, showPool } from '../state/ticket.ts';
import { perform } from './commands.ts';

export interface Found {
  label: string;
  where: string;
  /** One that only explains has nothing to do. */
  act?(): void;
}

const MOST_FOUND = 12;

function described(text: string): Found[] {
  const { data: market } = useDocuments.getState().market;
  const [name, cusip] = readCusip(text).cusip ? [undefined, readCusip(text).cusip] : [text];
  const setting = {
    asOf: dateOfMarket(market) ?? today(),
    prepayment: market.prepayment,
    curve: () => (years: number) => -0.04 * years,
  };
  const found = attempt(() => identify({ name, cusip }, setting));
  if (typeof found === 'string') return [];
  if ('pool' in found.security)
    return [{ label: found.description, where: 'Bond', act: () => showPool(poolFields(found.terms as PoolTerms)) }];
  function add(): void {
    goTo('bids');
    addRows(
      'bids',
      [
        {
          name: text,
          ...(typeof found !== 'string' && found.security.kind === 'future' ? { contracts: '1' } : { face: '1000000' }),
        },
      ],
      'adding a row',
    );
  }
  return [{ label: text, where: 'Add to the bid list', act: add }];
}

function listed(text: string): Found[] {
  const [key] = libraryKeys({ name: text });
  const { note } = /^\d\w{8}$/.test(text) ? readCusip(text) : {};
  if (!key) return note ? [{ label: note, where: '' }] : [];
  return useSession.getState().library
    ? [{ label: `Look up ${key}`, where: 'Library', act: () => showPool({ cusip: text.toUpperCase() }) }]
    : [{ label: `Choose a library, to find ${key}`, where: 'Library', act: () => goTo('library') }];
}

function held(matches: (...texts: (string | undefined)[]) => boolean, text: string): Found[] {
  const { deal, book } = useDocuments.getState();
  const classes = [...(deal.data.tranches ?? []), ...(deal.data.exchangeables ?? [])].filter(({ name, cusip }) =>
    matches(name, cusip),
  );
  const count = book.data.positions.filter(({ name, cusip, class: own }) => matches(name, cusip, own)).length;
  function findInBook(): void {
    setOption('book find view', text);
    setOption('positions view', 'grid');
    goTo('positions');
  }
  return [
    ...classes
      .sort((a, b) => String(a.name).length - String(b.name).length)
      .slice(0, 6)
      .map(
        ({ name, cusip }): Found => ({
          label: [name, cusip].filter(Boolean).join(', '),
          where: deal.data.name,
          act: () => showClass(name),
        }),
      ),
    ...(count ? [{ label: `${count} in ${book.data.name}`, where: 'Positions', act: findInBook }] : []),
  ];
}

export function search(typed: string): Found[] {
  const text = typed.trim();
  const words = text.toLowerCase().split(/\s+/);
  const matches = (...texts: (string | undefined)[]): boolean =>
    words.every((word) => texts.join(' ').toLowerCase().includes(word));
  const places: Found[] = [
    ...Object.entries(GROUPS).flatMap(([where, screens]) =>
      Object.entries(screens).map(([screen, label]) => ({ label, where, act: () => perform(screen) })),
    ),
    ...Object.entries(COMMANDS).flatMap(([command, { label }]) =>
      command === 'search' ? [] : { label, where: 'Command', act: () => perform(command) },
    ),
    ...Object.entries(EXAMPLE_NAMES).map(([key, label]) => ({
      label,
      where: 'Example',
      act: () => reporting(openExample(key)),
    })),
  ];
  const [owned, named] = text ? [held(matches, text), described(text)] : [[], []];
  const securities = [...owned, ...named, ...(text && !named.length ? listed(text) : [])];
  return [...securities, ...places.filter(({ label, where }) => matches(label, where))].slice(0, MOST_FOUND);
}
