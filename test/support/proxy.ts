import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * Starts a reverse proxy on loopback that serves `target` under `prefix`, and returns its URL. Whenever `dropReply`
 * returns true, the request has reached the target, but the client gets a closed connection in place of the reply.
 */
export async function startProxy(target, { prefix = '', dropReply = () => false }) {
  const server = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    if (!url.startsWith(`${prefix}/`)) return void outgoing.writeHead(404).end();
    const forwarded = request(target + url.slice(prefix.length), { method, headers }, (reply) => {
      if (!dropReply()) return void reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
      reply.resume();
      outgoing.destroy();
    });
    incoming.pipe(forwarded);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${prefix}`;
}
