// Sends HTTP over a bare socket, for what an HTTP client will not do: pipeline requests, stall or disconnect midway.
import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** Builds the bytes of a request. To simulate a stalled upload, give a `content-length` larger than the body. */
export function rawRequest(line, headers = {}, body = '') {
  const fields = Object.entries({ host: 'localhost', 'content-length': Buffer.byteLength(body), ...headers });
  const head = [`${line} HTTP/1.1`, ...fields.map((field) => field.join(': ')), '', ''].join('\r\n');
  return Buffer.concat([Buffer.from(head), Buffer.from(body)]);
}

/** Connects, sends all the requests at once and returns the socket. Its `received` holds the text received so far. */
export async function sendRaw(url, ...requests) {
  const socket = Object.assign(connect(Number(new URL(url).port), '127.0.0.1'), { received: '' });
  onTestFinished(() => void socket.destroy());
  socket.on('error', () => {}).on('data', (bytes) => (socket.received += bytes.toString('latin1')));
  await once(socket, 'connect');
  socket.write(Buffer.concat(requests));
  return socket;
}
