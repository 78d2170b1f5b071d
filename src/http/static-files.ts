// Serves the files that scripts/build.mjs bundles: the web page, and lastcall.mjs, the command that CI runners
// download. Each file is read and compressed on its first request, and then kept in memory.
import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import Negotiator from 'negotiator';
import { PACKAGE_ROOT } from '../package-info.js';

interface Asset {
  plain: string;
  gzipped: Buffer;
  etag: string;
}

const ASSETS = [
  { path: '/ui', file: 'web/index.html', type: 'text/html' },
  { path: '/ui/', file: 'web/index.html', type: 'text/html' },
  { path: '/ui/page.js', file: 'web/page.js', type: 'text/javascript' },
  { path: '/ui/page.css', file: 'web/page.css', type: 'text/css' },
  { path: '/ui/icon.svg', file: 'web/icon.svg', type: 'image/svg+xml' },
  { path: '/lastcall.mjs', file: 'lastcall.mjs', type: 'text/javascript' },
];

export function serveStaticFiles(app: FastifyInstance): void {
  for (const { path, file, type } of ASSETS) {
    let asset: Asset | undefined;
    app.get(path, { schema: { hide: true } }, async (request, reply) => {
      const { plain, gzipped, etag } = (asset ??= await load(path, file));
      // With no-cache, a browser keeps the file but checks its ETag on each use, and so notices an upgrade at once.
      reply.headers({ etag: `W/${etag}`, 'cache-control': 'no-cache', vary: 'Accept-Encoding' });
      if (request.headers['if-none-match']?.includes(etag)) return reply.code(304).send();
      reply.type(`${type}; charset=utf-8`);
      const acceptsGzip = new Negotiator(request).encoding(['gzip', 'identity']) === 'gzip';
      return acceptsGzip ? reply.header('content-encoding', 'gzip').send(gzipped) : reply.send(plain);
    });
  }
}

async function load(path: string, file: string): Promise<Asset> {
  const built = await readFile(new URL(`dist/${file}`, PACKAGE_ROOT), 'utf8');
  // The page links to its files by relative URLs, so that it works behind any path prefix. The links are written for
  // /ui, and must lose their "ui/" when the page is served as /ui/.
  const plain = path === '/ui/' ? built.replaceAll('"./ui/', '"./') : built;
  return { plain, gzipped: await promisify(gzip)(plain), etag: `"${hash('sha1', plain, 'base64url')}"` };
}
