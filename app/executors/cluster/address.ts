// A Redis URL, and what TLS needs to reach it.

import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { type ConnectionOptions, rootCertificates } from 'node:tls';
import { InputError } from '../../../engine/errors.ts';

/** Node's own variable does not reach the packaged application, whose fuses remove it. */
export const AUTHORITY_VARIABLE = 'TRANCHET_REDIS_CA';

export interface Address {
  /** With its scheme in lower case, which is the only way that ioredis knows it. */
  url: string;
  /** The host and port, and never the password. */
  address: string;
  tls?: ConnectionOptions;
}

function authorities(): string[] | undefined {
  const path = process.env[AUTHORITY_VARIABLE];
  if (!path) return undefined;
  let cause = 'holds no certificate';
  try {
    const text = readFileSync(path, 'utf8');
    if (text.includes('-----BEGIN CERTIFICATE-----')) return [...rootCertificates, text];
  } catch (error) {
    cause = `cannot be read (${(error as NodeJS.ErrnoException).code})`;
  }
  throw new InputError(`${AUTHORITY_VARIABLE}: ${path} ${cause}. Name the authority's certificate, in PEM format.`);
}

function parsed(url: string): URL {
  try {
    const parts = new URL(url.trim());
    const { protocol, hostname, username, password, pathname, search, hash } = parts;
    decodeURIComponent(username + password);
    // A password with a bare /, ? or # spills past the host, and leaves a piece of itself as the host.
    const spills = !/^\/?\d*$/.test(pathname) || search.includes('@') || hash;
    if (/^rediss?:$/.test(protocol) && hostname && !spills) return parts;
  } catch {
    // The refusal below does not repeat the URL, which may hold a password.
  }
  throw new InputError(
    'redis: write the URL as redis://HOST:PORT or rediss://:PASSWORD@HOST:PORT, with any @, /, ?, # or % in the password percent-encoded.',
  );
}

export function addressOf(url: string): Address {
  const { href, protocol, hostname, port } = parsed(url);
  // TLS does not allow an IP address as the server's name.
  const servername = isIP(hostname.replace(/^\[|\]$/g, '')) ? undefined : hostname;
  return {
    url: href,
    address: `${hostname}:${port || 6379}`,
    tls: protocol === 'rediss:' ? { servername, ca: authorities() } : undefined,
  };
}
