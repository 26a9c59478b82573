// What a cell's number format says about its meaning. ECMA-376 part 1, 18.8.30 and 18.8.31.
import { addDays } from '../../../engine/market/dates.ts';
import { attribute, elements, unescaped } from './workbook-xml.ts';

export type NumberFormat = (value: number) => string;

const BUILT_IN_DATE = /^(1[4-7]|22|2[7-9]|3[016]|5[0-8])$/;
/** Quoted and escaped text, padding (`_%`), fill (`*-`), and colours and locales. */
const NOT_CODE = /"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]/g;
const UNIT = /^(%|d|days?|w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?|k|mm|mn|bn)$/i;

function scaled(scale: number, unit = ''): NumberFormat {
  return (value) => `${Number((value * scale).toPrecision(15))}${unit}`;
}

export const PLAIN = scaled(1);

function formatOf(id: string, whole: string, epoch: string): NumberFormat {
  const [code] = whole.replace(NOT_CODE, '').split(';');
  if (id === '9' || id === '10' || code.includes('%')) return scaled(100, '%');
  if (BUILT_IN_DATE.test(id) || /[dy]|mmm/i.test(code))
    return (value) => (Math.abs(value) < 2e5 ? addDays(epoch, Math.floor(value)) : PLAIN(value));
  // Trailing commas divide what is shown, so the unit is not the value's.
  if (/[0#?],+(?![,0#?])/.test(code)) return PLAIN;
  const [shown] = whole.replace(NOT_CODE, '$1$2').split(';');
  const unit = shown.replace(/^.*([0#?]|general)|[\s().]/gi, '');
  if (/^bps?$/i.test(unit)) return scaled(0.01, '%');
  return UNIT.test(unit) ? scaled(1, unit) : PLAIN;
}

/** For each cell style, how to write its numbers: dates as ISO text, and percentages and other units with their sign. */
export function numberFormats(styles: string, epoch: string): NumberFormat[] {
  const within = (list: string, tag: string): string[] =>
    [...elements([...elements(styles, list)][0]?.body ?? '', tag)].map(({ attributes }) => attributes);
  const custom = new Map(
    within('numFmts', 'numFmt').map((each) => [attribute(each, 'numFmtId'), attribute(each, 'formatCode')]),
  );
  return within('cellXfs', 'xf').map((each) => {
    const id = attribute(each, 'numFmtId') ?? '0';
    return formatOf(custom.has(id) ? '' : id, unescaped(custom.get(id) ?? '').slice(0, 255), epoch);
  });
}
