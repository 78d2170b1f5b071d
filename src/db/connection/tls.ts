// Works out the TLS settings of the database connection from DATABASE_URL and from variables such as PGSSLMODE.
//
// The rules are stricter than psql's. Every `sslmode` that can use TLS (allow, prefer, require, verify-ca) means
// verify-full, unless the URL opts out with `sslmode=no-verify` or `uselibpqcompat=true`. That is how the driver,
// node-postgres, behaves, and adopting psql's rules would silently turn verification off for deployments that rely on
// it. docs/database.md has a table of the choices.
import { existsSync } from 'node:fs';
import { causeOf, codeOf } from '../../cause.js';
import type { UrlParameters } from './parameters.js';

/** Where the system keeps its trusted certificates: on Debian and Alpine, Red Hat, SUSE, and macOS. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** With `uselibpqcompat=true`, these modes verify only as much as they do in psql. */
const RELAXED_MODES = ['require', 'verify-ca'];

/** In the result, `tls` holds the TLS parameters for the driver's URL. An undefined one is to be left out. */
export function resolveTls(
  url: UrlParameters,
  env: UrlParameters,
): { tls: UrlParameters; requiresChannelBinding: boolean } {
  const overSocket = (url.host || env.PGHOST)?.startsWith('/');
  const sslmode = overSocket ? 'disable' : sslModeOf(url, env);

  const binding = url.channel_binding || env.PGCHANNELBINDING || 'prefer';
  if (!['disable', 'prefer', 'require'].includes(binding)) {
    throw new Error('channel_binding must be disable, prefer or require.');
  }
  const requiresChannelBinding = binding === 'require';
  if (requiresChannelBinding && sslmode === 'disable') {
    throw new Error('channel_binding=require needs TLS, over TCP: add sslmode=verify-full to DATABASE_URL.');
  }

  const pathOf = (name: string): string | undefined =>
    sslmode === 'disable' ? undefined : url[name] || env[`PG${name.toUpperCase()}`];
  const tls = {
    sslmode,
    sslcert: pathOf('sslcert'),
    sslkey: pathOf('sslkey'),
    sslrootcert: pathOf('sslrootcert'),
  };
  if (!overSocket && (tls.sslrootcert ?? url.sslrootcert) === 'system') {
    if (sslmode !== 'verify-full') throw new Error('sslrootcert=system needs sslmode=verify-full.');
    tls.sslrootcert = systemBundle(env);
  }
  const uselibpqcompat = RELAXED_MODES.includes(sslmode) ? 'true' : undefined;
  return { tls: { ...tls, uselibpqcompat }, requiresChannelBinding };
}

/** Always returns an explicit mode, so that the outcome does not depend on the defaults of the driver's version. */
function sslModeOf(url: UrlParameters, env: UrlParameters): string {
  const strictMode = (mode: string): string =>
    mode === 'disable' || mode === 'no-verify' ? mode : 'verify-full';
  if (url.sslmode) {
    const isRelaxed = url.uselibpqcompat === 'true' && RELAXED_MODES.includes(url.sslmode);
    return isRelaxed ? url.sslmode : strictMode(url.sslmode);
  }
  if (url.sslrootcert || url.sslcert || url.sslkey) return 'verify-full';
  if (url.ssl) return url.ssl === '0' || url.ssl === 'false' ? 'disable' : strictMode(url.ssl);
  if (url.sslnegotiation === 'direct') return 'verify-full';
  return env.PGSSLMODE ? strictMode(env.PGSSLMODE) : 'disable';
}

/**
 * The file that `sslrootcert=system` stands for. Undefined means Node's own list of authorities, which includes those
 * of NODE_EXTRA_CA_CERTS.
 */
function systemBundle(env: UrlParameters): string | undefined {
  return env.SSL_CERT_FILE || (env.NODE_EXTRA_CA_CERTS ? undefined : SYSTEM_BUNDLES.find(existsSync));
}

/** What to change in the URL if a connection failed because of TLS, or for lack of it. Null for any other error. */
export function tlsRemedy(error: unknown): string | null {
  const cause = causeOf(error);
  if (codeOf(error) === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return 'Connect by a name in the certificate, or check only its signer with sslmode=verify-ca&uselibpqcompat=true';
  }
  if (/self.signed|unable to (get|verify)/.test(cause)) {
    return 'Add sslrootcert=<file of the certificate or its signer>, or encrypt unverified with sslmode=no-verify';
  }
  if (cause.includes('does not support SSL')) return 'Turn on its TLS, or do without by sslmode=disable';
  if (/no encryption|(SSL|TLS).* required/.test(cause)) return 'If it wants TLS, add sslmode=verify-full';
  return null;
}
