import { type Static, type TObject, type TProperties, type TSchema, type TUnsafe, Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { POLICY_NAMES } from '../../scheduling/policies/index.js';
import { OBJECTIVES } from '../../scheduling/rules.js';
import { PROBLEM_TYPE, type ProblemCode, PROBLEMS } from '../problems.js';

type Options = Record<string, unknown>;

/** An object that refuses unknown fields, so that a misspelt one cannot pass for absent. */
export function Strict<Properties extends TProperties>(
  properties: Properties,
  options?: Options,
): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false, ...options });
}

export function OneOf<const Values extends readonly string[]>(
  values: Values,
  options?: Options,
): TUnsafe<Values[number]> {
  return Type.Unsafe({ type: 'string', enum: values, ...options });
}

export function Nullable<Schema extends TSchema>(schema: Schema): TUnsafe<Static<Schema> | null> {
  const { type } = schema as { type?: string };
  return Type.Unsafe(type ? { ...schema, type: [type, 'null'] } : { anyOf: [schema, { type: 'null' }] });
}

/** The schemas that the OpenAPI document lists by name. */
export const COMPONENTS: TSchema[] = [];

/** Registers a named schema and returns a reference to it. */
export function Component<Schema extends TSchema>(name: string, schema: Schema): TUnsafe<Static<Schema>> {
  COMPONENTS.push({ ...schema, $id: name });
  return Type.Unsafe({ $ref: `${name}#` });
}

export function Quantity(description: string): TUnsafe<number | string> {
  return Type.Unsafe({
    type: ['number', 'string'],
    description: `${description} A number, or a decimal string.`,
  });
}

/** Postgres cannot store NUL, nor UTF-8 half of a surrogate pair. */
export const Name = Type.String({
  maxLength: LIMITS.nameLength,
  pattern: '^[^\\u0000\\uD800-\\uDFFF]*$',
  'x-pattern-meaning': 'text without NUL characters or unpaired surrogates',
});

export const Objective = OneOf(OBJECTIVES, {
  default: 'min-max',
  description: '`min-max` seeks the least makespan, `max-min` the greatest smallest load.',
});

export const Policy = OneOf(POLICY_NAMES);

export const TimeLimit = Type.Integer({
  minimum: 0,
  maximum: LIMITS.timeLimitMs,
  description: 'How long to search for the optimum, in milliseconds.',
});

export const setupFields = {
  objective: Type.Optional(Objective),
  speedRatio: Type.Optional(
    Quantity('s, from 1 to 1e6: machine `slow` has speed 1/s and `fast` has speed 1.'),
  ),
  machines: Type.Optional(
    Type.Array(
      Strict({ name: Type.String({ ...Name, minLength: 1 }), speed: Quantity('From 1e-9 to 1e18.') }),
      {
        minItems: 2,
        maxItems: 2,
        description:
          'In place of `speedRatio`. A job takes size / speed. At equal speeds the first plays the slow one.',
      },
    ),
  ),
};

const DEFAULT_WAIT_SECONDS = 5;

export const waitOf = ({ wait }: { wait?: number }): number => wait ?? DEFAULT_WAIT_SECONDS;

export const waitField = {
  wait: Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: LIMITS.waitSeconds,
      default: DEFAULT_WAIT_SECONDS,
      description: 'The most seconds to wait for the optimum. The reply leaves as soon as it is known.',
    }),
  ),
};

export const DEFAULT_PAGE_SIZE = 100;

export const PageSize = Type.Integer({ minimum: 1, maximum: LIMITS.pageSize, default: DEFAULT_PAGE_SIZE });

export function Cursor(pattern: string): TUnsafe<string> {
  const meaning = 'the nextCursor of the page before';
  return Type.Unsafe({
    type: 'string',
    pattern,
    description: `Give ${meaning}.`,
    'x-pattern-meaning': meaning,
  });
}

export const EXAMPLE_SESSION_ID = '00000000-0000-7000-8000-000000000000';

export const SessionPath = Type.Object({
  id: Type.String({
    format: 'uuid',
    description: 'The session. In Swagger UI, the example stands for the session you created last.',
    examples: [EXAMPLE_SESSION_ID],
  }),
});

export const IdempotencyHeader = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: LIMITS.idempotencyKeyLength,
      description: 'Makes a retry safe: the same key with the same request gives the first answer again.',
    }),
  ),
});

export const replayedHeader = {
  'Idempotent-Replayed': {
    type: 'string',
    enum: ['true'],
    description: 'Present on the answer to a repeated request.',
  },
};

const Problem = Component(
  'Problem',
  Type.Object({
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    code: Type.String({ description: 'Stable, for programs.' }),
    detail: Type.String({ description: 'The cause and the cure, for people.' }),
    requestId: Type.Optional(Type.String()),
  }),
);

export const ANY_ROUTE: ProblemCode[] = ['invalid_field', 'unauthorized', 'rate_limited'];
export const WITH_BODY: ProblemCode[] = ['malformed_request', 'too_large', 'unsupported_media_type'];
export const WITH_DATABASE: ProblemCode[] = [...ANY_ROUTE, 'database_unavailable', 'overloaded'];
export const WITH_SESSION: ProblemCode[] = [...WITH_DATABASE, 'session_not_found'];
export const WITH_NEW_JOBS: ProblemCode[] = [
  ...WITH_SESSION,
  ...WITH_BODY,
  'session_closed',
  'session_full',
  'promise_broken',
  'idempotency_key_reused',
];

/** The error responses of a route, by status. */
export function problems(...codes: ProblemCode[]): object {
  const statuses = new Set(codes.map((code) => PROBLEMS[code].status));
  return Object.fromEntries(
    [...statuses].map((status) => {
      const causes = codes.filter((code) => PROBLEMS[code].status === status);
      const description = causes.map((code) => `\`${code}\`: ${PROBLEMS[code].meaning}.`).join(' ');
      return [status, { description, content: { [PROBLEM_TYPE]: { schema: Problem } } }];
    }),
  );
}

/** A successful response, with its words and headers for the OpenAPI document. */
export function described<Schema extends TSchema>(
  schema: Schema,
  description: string,
  headers?: object,
): Schema {
  return { ...schema, 'x-response-description': description, ...(headers && { headers }) };
}

export function textResponse(contentType: string, description: string): object {
  return { description, content: { [contentType]: { schema: Type.String() } } };
}
