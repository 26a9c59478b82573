// Redis's and TLS's errors, as causes with their remedies.

import { Failure } from '../../../engine/errors.ts';
import { AUTHORITY_VARIABLE } from './address.ts';

/** None of these goes away by trying again. */
const LASTING: [sign: RegExp, explain: (redis: string, error: NodeJS.ErrnoException) => string][] = [
  [/NOAUTH/, (redis) => `${redis} needs a password. Give it as redis://:PASSWORD@HOST:PORT.`],
  [/DB index/, (redis) => `${redis} has no such database. Check the number at the end of the URL.`],
  [/WRONGPASS|\bAUTH\b/, (redis) => `${redis} refused the password. Check the user and the password in the URL.`],
  [
    /CROSSSLOT|CLUSTERDOWN|\bMOVED \d|in cluster mode/,
    (redis) => `${redis} runs in cluster mode, which is not supported. Use a Redis with "cluster-enabled no".`,
  ],
  [/NOPERM.*channel/, (redis) => `${redis} denies this user its channels. Add "&tranchet:*" to the user's ACL rules.`],
  [/NOPERM.*\bkeys?\b/, (redis) => `${redis} denies this user its keys. Add "~tranchet:*" to the user's ACL rules.`],
  [
    /NOPERM|user executing the script|ACL failure/,
    (redis, { message }) =>
      `${redis} denies this user a command (${message.slice(0, 120)}). Give the user the ACL rules "+@all -@dangerous +info".`,
  ],
  [/READONLY/, (redis) => `${redis} is a read-only replica. Give the primary's address.`],
  [/DENIED.*protected mode/, (redis) => `${redis} is in protected mode. Set a password for it.`],
  [
    /ALTNAME/,
    (redis, { message }) =>
      `${redis} has a certificate for another host name (${message.replace(/^.*?altnames: /, '').slice(0, 200)}). Use a name that the certificate lists.`,
  ],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    (redis) =>
      `${redis} has a certificate that has expired or is not yet valid. Renew it, or check this machine's clock.`,
  ],
  [
    /CERTIFICATE_REQUIRED/,
    (redis) =>
      `${redis} asks for a client certificate, which Tranchet does not send. Set "tls-auth-clients no", and use a password.`,
  ],
  [
    /^\w*(CERT|SELF_SIGNED|UNABLE_TO_VERIFY)/,
    (redis, { code }) =>
      `${redis} has a certificate that is not trusted (${code}). Name your authority's certificate file in ${AUTHORITY_VARIABLE}.`,
  ],
];

export function lastingRefusal(address: string, error: NodeJS.ErrnoException | undefined): Failure | undefined {
  const found = error && LASTING.find(([sign]) => sign.test(`${error.code ?? ''} ${error.message}`));
  return found && new Failure(found[1](`Redis at ${address}`, error));
}

export function refusal(address: string, error: NodeJS.ErrnoException | undefined): Failure {
  return (
    lastingRefusal(address, error) ??
    new Failure(
      error?.name === 'ReplyError'
        ? `Redis at ${address} refused a command: ${error.message}`
        : /ECONNRESET|EPIPE/.test(error?.code ?? '')
          ? `Redis at ${address} closed the connection (${error?.code}). Check whether it needs redis:// or rediss://, and that it does not ask for a client certificate, which Tranchet does not send.`
          : `Cannot reach Redis at ${address} (${error?.code ?? 'no answer'}). Check that it is running, and whether it needs redis:// or rediss://.`,
    )
  );
}
