import pino from 'pino';
import supertest from 'supertest';
import { afterAll, expect } from 'vitest';
import { randomSizes } from './instances.js';
import { readConfig } from '../../src/config.js';
import { startServer } from '../../src/server.js';
import { checkAgainstDocument } from './contract.js';
import { newDatabaseUrl } from './database.js';

/** A client that checks every reply against the OpenAPI document. */
export function clientFor(url, headers = {}) {
  const api = supertest
    .agent(url)
    .set(headers)
    .use((request) => request.expect(checkAgainstDocument));
  return Object.assign(api, {
    /** Creates a session and returns its path. */
    async open(setup = { speedRatio: 1.5 }) {
      return (await api.post('/v1/sessions').send(setup).expect(201)).headers.location;
    },
    /** Posts the sizes one by one, the final one as last, and returns the replies. */
    async stream(session, sizes) {
      const replies = [];
      for (const [i, size] of sizes.entries()) {
        const last = i === sizes.length - 1;
        replies.push((await api.post(`${session}/jobs?wait=60`).send({ size, last }).expect(201)).body);
      }
      return replies;
    },
    /** Sends a correction that must be accepted, and returns the reply. */
    async correct(path, body) {
      return (await api.patch(path).send(body).expect(200)).body;
    },
    async read(path) {
      return (await api.get(path).expect(200)).body;
    },
    async jobsOf(session) {
      return (await api.get(`${session}/jobs?limit=10000`).expect(200)).body.jobs;
    },
  });
}

/** Starts the service in this process, as `lastcall` does. */
export async function startService(env = {}) {
  const config = readConfig({ PORT: '0', DATABASE_URL: newDatabaseUrl(), ...env });
  const logs = [];
  const server = await startServer(config, pino({}, { write: (line) => logs.push(JSON.parse(line)) }));
  return { ...server, logs, databaseUrl: config.databaseUrl, api: clientFor(server.url) };
}

/** A service for a whole test file. */
export async function useService(env = {}) {
  const service = await startService(env);
  afterAll(service.stop);
  return service;
}

export function expectProblem(response, status, code, detail = '') {
  expect({ status: response.status, type: response.type }, response.text).toEqual({
    status,
    type: 'application/problem+json',
  });
  expect(response.body).toMatchObject({ status, code, detail: expect.stringContaining(detail) });
}

/** Sizes with no perfect split, and too many for a complete search in any time that a test allows. */
export const hardSizes = (count = 90) => randomSizes(count, 10n ** 45n, 'hard').map((size) => `${size}e-30`);

/** Polls for as long as a test may run. */
export const eventually = (read) => expect.poll(read, { timeout: 100_000, interval: 100 });
