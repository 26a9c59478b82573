import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

/** The two style attributes that Plotly's heatmaps set: an empty one, and one that keeps cells sharp. */
const HEATMAP_STYLES =
  "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=' 'sha256-AR/cKIZjWPcPmBUPDA6oti9XBiTbJvz0Cro2J1VzzS8='";
/** No request leaves the application, and nothing runs but its own files. Scripts come last, so that they can be added to. */
const POLICY = [
  "default-src 'none'",
  "worker-src 'self'",
  "style-src 'self'",
  `style-src-attr 'unsafe-hashes' ${HEATMAP_STYLES}`,
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "script-src 'self'",
].join('; ');
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** A file of the window's, for Electron's protocol and the browser host alike. The folder has no subfolders. */
export async function pageFile(
  folder: string,
  pathname: string,
): Promise<{ status: number; headers: Record<string, string>; body: Uint8Array<ArrayBuffer> }> {
  const name = pathname === '/' ? 'index.html' : /^\/([\w-]+(?:\.[\w-]+)+)$/.exec(pathname)?.[1];
  const type = name && TYPES[extname(name)];
  const body = type && (await readFile(join(folder, name)).catch(() => undefined));
  if (!body) return { status: 404, headers: {}, body: new Uint8Array() };
  // A worker takes its policy from its own script, and only the browser host's workers run WebAssembly.
  const policy = name.endsWith('.js') ? `${POLICY} 'wasm-unsafe-eval'` : POLICY;
  return {
    status: 200,
    headers: {
      'Content-Type': type,
      'Content-Security-Policy': policy,
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-cache',
    },
    body,
  };
}
