// Decompresses a request body that is sent with Content-Encoding: gzip. The danger is a small body that expands to
// gigabytes. So the body is decompressed as it arrives, and the route's size limit is applied to both the compressed
// and the decompressed bytes. Other kinds of compression get 415.
import { type Readable, Transform } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { causeOf } from '../../cause.js';
import { quote, Refusal } from '../../refusal.js';
import { bodyTooLarge } from '../problems.js';

/** The encodings that mean compression. Any other value is ignored, since some clients put a charset in this header. */
const COMPRESSED = /gzip|deflate|\bbr\b|zstd|compress/i;
const GZIP = /^(x-)?gzip$/i;

export function acceptGzip(app: FastifyInstance): void {
  app.addHook('preParsing', ({ headers, routeOptions }, reply, payload, done) => {
    const encoding = headers['content-encoding'];
    if (encoding === undefined || !headers['content-type'] || !COMPRESSED.test(encoding)) return done();
    if (!GZIP.test(encoding)) {
      reply.header('accept-encoding', 'gzip');
      const detail = `The Content-Encoding is ${quote(encoding)}. Send the body as it is, or with gzip.`;
      return done(new Refusal('unsupported_media_type', detail));
    }
    // Content-Length is the compressed length, and Fastify would refuse a decompressed body that differs from it.
    delete headers['content-length'];
    done(null, gunzip(payload, routeOptions.bodyLimit));
  });
}

/**
 * Returns the decompressed stream, which also reports the errors of every earlier stage. `stream.pipeline` is not
 * used, because on an error it would destroy the request, and with it the socket that the reply needs.
 */
function gunzip(payload: Readable, limit: number): Readable {
  const compressed = limitBytes(limit);
  const decompressor = createGunzip();
  const decompressed = limitBytes(limit);

  const fail = (error: Error): void => void decompressed.destroy(error);
  payload.on('error', fail);
  compressed.on('error', fail);
  decompressor.on('error', (error) => {
    fail(new Refusal('malformed_request', `The body is not valid gzip: ${causeOf(error)}.`));
  });
  // Fastify listens for errors only while it reads, and an error with no listener would end the process.
  decompressed.on('error', () => {});
  decompressed.once('close', () => decompressor.destroy());

  return payload.pipe(compressed).pipe(decompressor).pipe(decompressed);
}

/** Passes data through, and fails once there have been more than `limit` bytes. */
function limitBytes(limit: number): Transform {
  let length = 0;
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      length += chunk.length;
      done(length > limit ? bodyTooLarge(limit) : null, chunk);
    },
  });
}
