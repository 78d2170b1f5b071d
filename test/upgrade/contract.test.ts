import { expect, test } from 'vitest';
import { document } from '../support/contract.js';
import { recordingOf, RELEASES } from './releases.js';

const documentOf = (release) => JSON.parse(recordingOf(release, 'openapi.json'));

const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];

/** Everything that a client of `before` could rely on, and `after` no longer offers. */
function losses(before, after) {
  const follow = (root, node) =>
    node?.$ref
      ? follow(
          root,
          node.$ref
            .split('/')
            .slice(1)
            .reduce((at, key) => at[key], root),
        )
      : node;
  const choicesOf = (root, schema) => {
    const { anyOf, oneOf, ...plain } = follow(root, schema);
    return (
      (anyOf ?? oneOf)?.flatMap((choice) => choicesOf(root, choice)) ??
      [plain.type].flat().map((type) => ({ ...plain, type }))
    );
  };

  /** Each kind of value that was allowed must still be. `sent` tells a request from a reply. */
  function* inSchema(old, now, where, sent) {
    if (!now) return yield `${where} is gone`;
    for (const choice of choicesOf(before, old)) {
      const heirs = choicesOf(after, now).filter(({ type }) => type === undefined || type === choice.type);
      const tries = heirs.map((heir) => [...inChoice(choice, heir, where, sent)]);
      yield* tries.sort((a, b) => a.length - b.length)[0] ?? [`${where} is no longer ${choice.type}`];
    }
  }

  function* inChoice(old, now, where, sent) {
    // A reply may come to list its values, but a request that took any text must go on taking it.
    const keepsValues = old.enum
      ? old.enum.every((value) => now.enum?.includes(value) ?? true)
      : !(sent && now.enum);
    if (!keepsValues) yield `${where} has fewer values`;
    for (const key of LOWER_LIMITS)
      if (now[key] > (old[key] ?? -Infinity)) yield `${where} has a higher ${key}`;
    for (const key of UPPER_LIMITS)
      if (now[key] < (old[key] ?? Infinity)) yield `${where} has a lower ${key}`;
    if (now.pattern && now.pattern !== old.pattern) yield `${where} has another pattern`;
    if ('default' in old && 'default' in now && now.default !== old.default)
      yield `${where} has another default`;
    const [must, may] = sent ? [now, old] : [old, now];
    for (const name of must.required ?? []) {
      if (!may.required?.includes(name))
        yield `${where}.${name} is ${sent ? 'now required' : 'no longer sure'}`;
    }
    for (const [name, schema] of Object.entries(old.properties ?? {})) {
      yield* inSchema(schema, now.properties?.[name], `${where}.${name}`, sent);
    }
    if (old.items) yield* inSchema(old.items, now.items ?? {}, `${where}[]`, sent);
  }

  function* inContent(old, now, where, sent) {
    for (const [type, { schema }] of Object.entries(old?.content ?? {})) {
      yield* inSchema(schema, now?.content?.[type]?.schema, `${where} ${type}`, sent);
    }
    for (const name of Object.keys(old?.headers ?? {}))
      if (!now?.headers?.[name]) yield `${where} ${name} is gone`;
  }

  function* inOperation(old, now, where) {
    if (now?.operationId !== old.operationId) return yield `${where} is gone or renamed`;
    const parametersOf = (root, { parameters = [] }) => {
      const all = parameters.map((parameter) => follow(root, parameter));
      const label = (parameter) => `${parameter.in}:${parameter.name}`;
      const properties = Object.fromEntries(all.map((parameter) => [label(parameter), parameter.schema]));
      return { properties, required: all.filter(({ required }) => required).map(label) };
    };
    yield* inChoice(parametersOf(before, old), parametersOf(after, now), where, true);
    if (now.requestBody?.required && !old.requestBody?.required) yield `${where} now needs a body`;
    yield* inContent(old.requestBody, now.requestBody, `${where} body`, true);
    for (const [status, response] of Object.entries(old.responses)) {
      if (!now.responses[status]) yield `${where} ${status} is gone`;
      else yield* inContent(response, follow(after, now.responses[status]), `${where} ${status}`, false);
    }
  }

  return [
    ...Object.keys(before.components.schemas).filter((name) => !after.components.schemas[name]),
    ...Object.entries(before.paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, old]) => [
        ...inOperation(old, after.paths[path]?.[method], `${method} ${path}`),
      ]),
    ),
  ];
}

test.each(RELEASES)('the OpenAPI document offers all that release %s did', (release) => {
  expect(losses(documentOf(release), document)).toEqual([]);
});

const create = ({ paths }) => paths['/v1/sessions'].post;
const setup = (api) => create(api).requestBody.content['application/json'].schema;

test.each([
  ['get /v1/bounds is gone', (api) => delete api.paths['/v1/bounds']],
  ['422 is gone', (api) => delete create(api).responses[422]],
  ['201 Location is gone', (api) => delete create(api).responses[201].headers.Location],
  ['header:idempotency-key is gone', (api) => create(api).parameters.pop()],
  [
    'body text/csv is gone',
    (api) => delete api.paths['/v1/simulations'].post.requestBody.content['text/csv'],
  ],
  ['policy has fewer values', (api) => setup(api).properties.policy.enum.shift()],
  ['name is now required', (api) => (setup(api).required = ['name'])],
  ['speedRatio is no longer string', (api) => (setup(api).properties.speedRatio.type = 'number')],
  ['machines has a higher minItems', (api) => setup(api).properties.machines.minItems++],
  ['name has a lower maxLength', (api) => setup(api).properties.name.maxLength--],
  ['optimum.gap is gone', (api) => delete api.components.schemas.Optimum.properties.gap],
  ['result.searching is no longer sure', (api) => api.components.schemas.Result.required.pop()],
])('the comparison notices when %s', (loss, change) => {
  const released = documentOf('4c5d624');
  const changed = structuredClone(released);
  change(changed);
  expect(losses(released, changed)).toContainEqual(expect.stringContaining(loss));
});
