// As much of XML as a workbook needs, a slice at a time.
import { InputError } from '../../../engine/errors.ts';

export const DAMAGED =
  'This is not a readable xlsx workbook. Open it in a spreadsheet and save it again as xlsx or CSV.';
export const SLICE = 2 ** 22;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function unescaped(xml: string): string {
  return xml.replace(/&(?:#(x?)([\da-f]{1,6})|(\w+));/gi, (whole, hex, code, name) =>
    code
      ? String.fromCodePoint(Math.min(0x10ffff, Number.parseInt(code, hex ? 16 : 10) || 0))
      : (ENTITIES[name] ?? whole),
  );
}

const patterns = new Map<string, RegExp>();

function pattern(source: string, flags = ''): RegExp {
  if (!patterns.has(source)) patterns.set(source, new RegExp(source, flags));
  return patterns.get(source) as RegExp;
}

/** Each element of a kind that does not nest in itself. */
export function* elements(xml: string, tag: string): Generator<{ attributes: string; body: string }> {
  for (const found of xml.matchAll(pattern(`<((?:\\w+:)?${tag})((?:\\s[^<>]*?)?)(/?)>`, 'g'))) {
    const start = found.index + found[0].length;
    const end = found[3] ? start : xml.indexOf(`</${found[1]}>`, start);
    if (end < 0) throw new InputError(DAMAGED);
    yield { attributes: found[2], body: xml.slice(start, end) };
  }
}

export function attribute(attributes: string, name: string): string | undefined {
  return pattern(`\\s${name}=(["'])(.*?)\\1`).exec(attributes)?.[2];
}

export function textOf(xml: string, tag: string): string {
  let text = '';
  for (const { body } of elements(xml, tag)) text += body;
  return text.includes('&') ? unescaped(text) : text;
}

/** A large part as pieces of text that each end with a whole element. */
export function* slices(bytes: Uint8Array, tag: string): Generator<string> {
  const decoder = new TextDecoder();
  let pending = '';
  for (let at = 0; at < bytes.length; at += SLICE) {
    pending += decoder.decode(bytes.subarray(at, at + SLICE), { stream: true });
    const close = Math.max(pending.lastIndexOf(`</${tag}>`), pending.lastIndexOf(`:${tag}></`));
    const end = at + SLICE >= bytes.length ? pending.length : close < 0 ? 0 : pending.indexOf('>', close) + 1;
    yield pending.slice(0, end);
    pending = pending.slice(end);
  }
}

/** A string without its phonetic guide, and with escapes such as `_x000D_` decoded. */
export function stringOf(xml: string, tag: string): string {
  const text = textOf(xml.includes('rPh') ? xml.replace(/<((?:\w+:)?rPh)\b.*?<\/\1>/gs, '') : xml, tag);
  return text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;
}
