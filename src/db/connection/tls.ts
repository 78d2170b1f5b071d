// Unlike psql, the driver verifies the server fully under every `sslmode` that uses TLS, unless the URL opts
// out. That is kept, since relaxing it would silently expose deployments that are verified now.
import { existsSync } from 'node:fs';
import { causeOf, codeOf } from '../../cause.js';

export type UrlParameters = Record<string, string | undefined>;

/** Debian and Alpine, Red Hat, SUSE, and macOS. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** With `uselibpqcompat=true`, these check only as much as psql does. */
const RELAXED_MODES = ['require', 'verify-ca'];

/** The parameters that replace those of the URL. One that is undefined is dropped. */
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

/** Spelled out, so that it does not hang on the defaults of the driver's version. */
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

/** Undefined stands for Node's own list, with whatever was added to it. */
function systemBundle(env: UrlParameters): string | undefined {
  return env.SSL_CERT_FILE || (env.NODE_EXTRA_CA_CERTS ? undefined : SYSTEM_BUNDLES.find(existsSync));
}

/** What to change in the URL, if a connection failed over TLS or for the want of it. */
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
