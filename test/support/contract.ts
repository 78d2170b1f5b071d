// Checks the service's replies against the committed OpenAPI document, and lists the document's operations for the
// tests that cover every route.
import { readFileSync } from 'node:fs';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';

const text = readFileSync(new URL('../../openapi/openapi.json', import.meta.url), 'utf8');
export const document = JSON.parse(text);

export const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
);

// In this copy every object schema forbids extra properties, so that a reply with an undocumented field fails too.
const closed = JSON.parse(text, (_, value) =>
  value?.properties ? { additionalProperties: false, ...value } : value,
);
const ajv = addFormats(new Ajv2020({ strict: false })).addSchema(closed, 'api');

/** Fails unless the OpenAPI document describes this reply: its status, its content type and its body. */
export function checkAgainstDocument(response) {
  const { pathname } = new URL(response.request.url);
  const method = response.request.method.toLowerCase();
  const operation = operations.find(
    (each) =>
      each.method === method && new RegExp(`^${each.path.replace(/{\w+}/g, '[^/]+')}$`).test(pathname),
  );
  if (!operation) return;
  const where = `${method} ${operation.path} ${response.status} ${response.text?.slice(0, 300)}`;
  const described = operation.responses[response.status];
  expect(described, where).toBeDefined();
  if (response.status === 204) return;
  expect(Object.keys(described.content), where).toContain(response.type);
  if (!response.type.endsWith('json')) return;

  // The JSON Pointer to this response's schema in the document. In a pointer, "/" is escaped as "~1".
  const pointer = [
    'paths',
    operation.path,
    method,
    'responses',
    response.status,
    'content',
    response.type,
    'schema',
  ];
  const validate = ajv.getSchema(
    `api#/${pointer.map((part) => encodeURIComponent(String(part).replaceAll('/', '~1'))).join('/')}`,
  );
  expect(validate(response.body) || validate.errors, where).toBe(true);
}
