// A fund's holdings, as it files them with the SEC on Form N-PORT.

import { SaxesParser } from 'saxes';
import { InputError } from '../../../engine/errors.ts';
import { isDate } from '../../../engine/market/dates.ts';
import { bareCusip } from '../../book/cusip.ts';
import { type BookRow, clipped } from '../../book/rows.ts';
import { readWords } from '../../book/words.ts';
import { readText } from '../table/streams.ts';
import type { Reading } from '../table/table.ts';
import { type Holdings, type HoldingsRequest, refuseTooMany } from './result.ts';

/** An element's text, or its `value`, by its name. A holding's first of each name is kept. */
type Elements = Record<string, string | undefined>;

const DEEPEST = 40;
const DERIVATIVE =
  'A derivative, whose terms are not read from a filing. Add it by its words, such as Swap 10Y 4.07 or TY.';
const COLUMNS = {
  name: 'title',
  cusip: 'cusip',
  face: 'balance',
  marketValue: 'valUSD',
  coupon: 'annualizedRt',
  maturity: 'maturityDt',
};

function faultOf({ derivativeInfo, units, curCd, issuerCat, title = '' }: Elements): string | undefined {
  if (derivativeInfo !== undefined && readWords(title)?.kind !== 'tba') return DERIVATIVE;
  if (curCd !== 'USD') return 'It is not in US dollars.';
  if (units !== 'PA') return 'Shares or other units, and not a bond.';
  return ['UST', 'USGA', 'USGSE'].includes(issuerCat ?? '') || readWords(title)?.kind === 'tba'
    ? undefined
    : 'Not issued by the Treasury or an agency.';
}

function positionOf(own: Elements, row: number): BookRow {
  const { name = '', title = '', cusip = '', isin = '', balance, valUSD, payoffProfile, couponKind = '' } = own;
  const signed = (amount: string | undefined): string | undefined =>
    amount && Number.isFinite(Number(amount))
      ? String(payoffProfile === 'Short' ? -Math.abs(Number(amount)) : Number(amount))
      : amount;
  const position: BookRow = {
    row,
    name: clipped(!readWords(title) && readWords(name) ? `${name} ${title}` : title || name),
    cusip: bareCusip(cusip) || (isin.startsWith('US') ? bareCusip(isin) : ''),
    face: signed(balance),
    marketValue: signed(valUSD),
    coupon: own.annualizedRt && String(Number(own.annualizedRt)),
    maturity: own.maturityDt,
    type: /float|variable/i.test(couponKind) ? 'Floating' : '',
    fault: faultOf(own),
  };
  return Object.fromEntries(Object.entries(position).filter(([, value]) => value));
}

export async function readFiling(request: HoldingsRequest, reading: Reading): Promise<Holdings> {
  const [parser, rows, about] = [new SaxesParser(), [] as BookRow[], {} as Elements];
  let [holding, text, depth, ended]: [Elements | undefined, string, number, boolean] = [undefined, '', 0, false];
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  parser.on('error', () => {
    if (!ended)
      throw new InputError(`Line ${parser.line}: the XML is damaged or cut short. Download the filing again.`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (!depth && !ended && local(name) !== 'edgarSubmission')
      throw new InputError(
        "This is a web page, or XML that is not a Form N-PORT. Download the filing's primary_doc.xml, or a CSV.",
      );
    if (++depth > DEEPEST)
      throw new InputError('The XML is nested far deeper than a filing is. Download the filing again.');
    if (local(name) === 'invstOrSec') holding = {};
    else if (holding && attributes.value) holding[local(name)] ??= attributes.value;
    text = '';
  });
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (more) => {
      text = clipped(text + more);
    });
  parser.on('closetag', ({ name }) => {
    if (local(name) === 'invstOrSec' && holding) {
      refuseTooMany(rows.push(positionOf(holding, rows.length + 1)));
      holding = undefined;
    } else (holding ?? about)[local(name)] ??= text.trim();
    ended ||= --depth === 0;
    text = '';
  });
  let first = true;
  await readText(request, reading, (piece) => {
    if (/<!(ENTITY|DOCTYPE(?! html))/i.test(piece))
      throw new InputError(
        "The XML declares entities or a document type, which a filing never does, so it was not read. Download the filing's primary_doc.xml.",
      );
    if (first && /^\s*<(!doctype )?html/i.test(piece))
      throw new InputError(
        "This is a web page, not a table or a filing. Download the filing's primary_doc.xml, or a CSV.",
      );
    // EDGAR's full submission wraps the XML in text.
    parser.write(first ? piece.slice(Math.max(0, piece.search(/<\?xml|<(\w+:)?edgarSubmission/))) : piece);
    first = false;
    return ended ? 'enough' : undefined;
  });
  parser.close();
  if (!rows.length) throw new InputError('The filing lists no holdings. Choose a Form N-PORT that has Part C.');
  const [name, asOf] = [
    about.seriesName?.slice(0, 200) || undefined,
    isDate(about.repPdDate ?? '') ? about.repPdDate : undefined,
  ];
  return { layout: 'Form N-PORT', name, asOf, rows, columns: COLUMNS, unused: [], warnings: [] };
}
