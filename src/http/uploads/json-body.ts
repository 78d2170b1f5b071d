import type { FastifyRequest } from 'fastify';

/** Whether there is a body to be read. That of a GET never is. */
export function hasBody({ method, headers }: FastifyRequest): boolean {
  if (method === 'GET' || method === 'HEAD') return false;
  return !!headers['transfer-encoding'] || (headers['content-length'] ?? '0') !== '0';
}
