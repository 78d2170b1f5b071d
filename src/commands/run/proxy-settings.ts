// Chooses the proxy for the service from `http_proxy`, `https_proxy` and `no_proxy`, in either case.
//
// The rules follow curl, with which runners download lastcall.mjs, so that `run` takes the route that has just worked.
// The package proxy-from-env differs from curl in ways that would break builds: its `no_proxy` covers neither subdomains
// nor address ranges, and it speaks TLS to an `https_proxy` that has no scheme.
import { BlockList, isIP } from 'node:net';
import { unescape } from 'node:querystring';
import { printMessage } from '../messages.js';

/** A proxy on another host would take these addresses for its own, so they are always reached directly. */
const LOOPBACK = ['localhost', '127.0.0.0/8', '::1', '0.0.0.0'];

/** Returns null if the service is to be reached directly. The result may hold a password, so print only its `host`. */
export function proxyFor(service: URL, env: NodeJS.ProcessEnv): URL | null {
  const read = (name: string): string => (env[name] || env[name.toUpperCase()] || '').trim();
  const variable = service.protocol === 'https:' ? 'https_proxy' : 'http_proxy';
  const setting = read(variable);
  const exceptions = [
    ...LOOPBACK,
    ...read('no_proxy')
      .toLowerCase()
      .split(/[\s,]+/),
  ];
  if (!setting || exceptions.some((entry) => covers(entry, service))) return null;

  const proxy = parseProxy(setting);
  // This is no error, because the variable may be meant for other programs, and the service be in reach without it.
  if (!proxy)
    printMessage(
      `WARNING: ${variable} is not the URL of an HTTP proxy, so the service is called directly. Write it like http://user:password@proxy:3128, with any /, ? or # in the password percent-encoded.`,
    );
  return proxy;
}

function parseProxy(setting: string): URL | null {
  const text = setting.includes('://') ? setting : `http://${setting}`;
  if (!/^https?:/i.test(text) || !URL.canParse(text)) return null;
  const proxy = new URL(text);
  // After an unencoded slash in the password, the start of the credentials would be taken for the host, and printed.
  if ((proxy.pathname + proxy.search + proxy.hash).includes('@')) return null;
  // The agents decode the credentials, and would throw on a percent sign that starts no escape.
  for (const part of ['username', 'password'] as const)
    proxy[part] = encodeURIComponent(unescape(proxy[part]));
  return proxy;
}

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

/** An entry of `no_proxy` is `*`, a domain with its subdomains, an address or a range, and may end with a port. */
function covers(entry: string, service: URL): boolean {
  if (entry === '*') return true;
  const [, pattern = entry, port] = /^([^:]*|\[.*\]):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (service.port || (service.protocol === 'https:' ? '443' : '80'))) return false;
  const host = withoutBrackets(service.hostname).replace(/\.$/, '');
  if (isIP(host)) return isInRange(host, withoutBrackets(pattern));
  return `.${host}`.endsWith(`.${pattern.replace(/^\*?\.|\.$/g, '')}`);
}

function isInRange(address: string, range: string): boolean {
  const [family, maxBits] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [, network = '', bits = maxBits] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(network) !== isIP(address) || Number(bits) > maxBits) return false;
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}
