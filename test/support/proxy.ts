// Proxies on loopback, which stop when the test ends.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/**
 * Starts a reverse proxy that serves `target` under `prefix`, and returns its URL. With the server options `tls`, it
 * speaks https. Whenever `dropReply` returns true, the request has reached the target, but the client gets a closed
 * connection in place of the reply. If the target has not answered after `timeout.ms`, `timeout.cut` gets the response
 * and the request's URL.
 */
export async function startProxy(
  target,
  { prefix = '', dropReply = () => false, tls = null, timeout = null },
) {
  const forward = (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    if (!url.startsWith(`${prefix}/`)) return void outgoing.writeHead(404).end();
    const forwarded = request(target + url.slice(prefix.length), { method, headers }, (reply) => {
      clearTimeout(timer);
      if (!dropReply()) return void reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
      reply.resume();
      outgoing.destroy();
    });
    const cut = () => {
      forwarded.on('error', () => {}).destroy();
      timeout.cut(outgoing, url);
    };
    const timer = timeout && setTimeout(cut, timeout.ms);
    incoming.pipe(forwarded);
  };
  const address = await listen(tls ? createTlsServer(tls, forward) : createServer(forward));
  return `${tls ? 'https' : 'http'}://${address}${prefix}`;
}

/**
 * Starts a forward proxy that takes every host name for 127.0.0.1, and that demands `credentials` (user:password) if they
 * are given. One that `isSilent` never answers a CONNECT. Returns its host and port, and the requests that it has seen.
 */
export async function startForwardProxy({ credentials = '', isSilent = false } = {}) {
  const requests = [];
  const admits = ({ method, url, headers }) => {
    requests.push(`${method} ${url}`);
    return !credentials || headers['proxy-authorization'] === `Basic ${btoa(credentials)}`;
  };
  const server = createServer((incoming, outgoing) => {
    if (!admits(incoming)) return void outgoing.writeHead(407).end();
    const { port, pathname, search } = new URL(incoming.url);
    const { method, headers } = incoming;
    const forwarded = request(
      { host: '127.0.0.1', port, path: pathname + search, method, headers },
      (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  server.on('connect', (incoming, client) => {
    client.on('error', () => {});
    if (!admits(incoming)) return void client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    if (isSilent) return;
    const upstream = connect(Number(incoming.url.split(':').at(-1)), '127.0.0.1');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(upstream.on('error', () => client.destroy())).pipe(client);
  });
  return { address: await listen(server), requests };
}
