/** Bytes 0x80 to 0x9F. Some versions of Node decode Windows-1252 as Latin-1, which has control codes there. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function fromWindows1252(bytes: Uint8Array): string {
  const codes = new Uint16Array(bytes).map((byte) => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte));
  return new TextDecoder('utf-16le').decode(codes);
}

function wideEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sample = head.subarray(0, 512);
  const [even, odd] = [0, 1].map((parity) => sample.filter((byte, i) => i % 2 === parity && byte === 0).length);
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Decodes a file piece by piece: UTF-16 if its start says so, else UTF-8, or Windows-1252 once that fails. */
export function chunkDecoder(head: Uint8Array): (chunk: Uint8Array, last: boolean) => string {
  const wide = wideEncoding(head);
  let decoder: TextDecoder | undefined = new TextDecoder(wide ?? 'utf-8', { fatal: !wide });
  return (chunk, last) => {
    try {
      if (decoder) return decoder.decode(chunk, { stream: !last });
    } catch {
      decoder = undefined;
    }
    return fromWindows1252(chunk);
  };
}
