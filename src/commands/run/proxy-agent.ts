// Sends requests through an HTTP proxy. The libraries for that are loaded on first use, since most runners have no proxy.
import type { Agent } from 'node:http';

type Libraries = [typeof import('http-proxy-agent'), typeof import('https-proxy-agent')];

let libraries: Promise<Libraries> | undefined;

/**
 * If DEBUG asks them to, the libraries print the proxy's password and the API key. That variable is meant for the tests,
 * so it is hidden while they load, which is when they read it.
 */
async function loadLibraries(): Promise<Libraries> {
  const { DEBUG } = process.env;
  delete process.env.DEBUG;
  try {
    return await Promise.all([import('http-proxy-agent'), import('https-proxy-agent')]);
  } finally {
    if (DEBUG !== undefined) process.env.DEBUG = DEBUG;
  }
}

/**
 * An agent for one request. An https target is reached through a tunnel (CONNECT). `signal` closes the connection to the
 * proxy, which aborting the request does not do while the tunnel is being set up.
 */
export async function proxyAgent(proxy: URL, target: URL, signal: AbortSignal): Promise<Agent> {
  const [{ HttpProxyAgent }, { HttpsProxyAgent }] = await (libraries ??= loadLibraries());
  return target.protocol === 'https:'
    ? new HttpsProxyAgent(proxy, { signal })
    : new HttpProxyAgent(proxy, { signal });
}
