// How responses and errors appear in the OpenAPI document.
import { type TObject, type TSchema, Type } from 'typebox';
import { PROBLEM_TYPE, type ProblemCode, PROBLEMS } from '../problems.js';
import { boolean, Component, integer, OneOf, string } from './builders.js';
import { problemExample } from './problem-examples.js';
import { NextCursor } from './replies.js';

export const replayedHeader = {
  'Idempotent-Replayed': {
    type: 'string',
    enum: ['true'],
    description: 'Present on the answer to a repeated request.',
  },
};

export const locationHeader = { Location: { type: 'string', description: 'The path of what was created.' } };

const Problem = Component(
  'Problem',
  Type.Object(
    {
      type: string('Always `about:blank`. Use `code` to tell problems apart.'),
      title: string('The name of the HTTP status.'),
      status: integer('The HTTP status.'),
      code: OneOf(Object.keys(PROBLEMS), {
        description:
          'The kind of problem, for programs. A code keeps its meaning, and later versions may add more.',
      }),
      detail: string('The cause and what to do about it, for people.'),
      noRecord: Type.Optional(
        boolean(
          "True if a worker's request names a queue, a worker, a lease or results of which the database has no record. If the service did give it to you, a restore or a failover has lost it. Create the queue and join it again, with the same requests as before.",
        ),
      ),
      requestId: Type.Optional(string("Finds this request in the service's log.")),
    },
    { description: 'An error, as RFC 9457 defines it.' },
  ),
);

// Groups of error codes, from which each route builds the list of the errors that it documents. For example,
// WITH_BODY has the errors of any route that reads a body, and WITH_SESSION those of any route that looks up a
// session.
export const ANY_ROUTE: ProblemCode[] = [
  'invalid_field',
  'unauthorized',
  'cross_site',
  'forbidden',
  'rate_limited',
];
export const WITH_BODY: ProblemCode[] = [
  'malformed_request',
  'request_timeout',
  'too_large',
  'unsupported_media_type',
];
export const WITH_LIST: ProblemCode[] = ['invalid_row', 'ambiguous_number'];
export const WITH_DATABASE: ProblemCode[] = [...ANY_ROUTE, 'database_unavailable', 'overloaded'];
export const WITH_SESSION: ProblemCode[] = [...WITH_DATABASE, 'session_not_found'];
export const WITH_QUEUE: ProblemCode[] = [...WITH_DATABASE, 'queue_not_found'];
export const WITH_WORKER: ProblemCode[] = [
  ...WITH_QUEUE,
  ...WITH_BODY,
  'worker_not_found',
  'worker_replaced',
];
export const WITH_NEW_JOBS: ProblemCode[] = [
  ...WITH_SESSION,
  ...WITH_BODY,
  'session_closed',
  'session_full',
  'no_machine',
  'promise_broken',
  'idempotency_key_reused',
];

/** Documents the error responses of a route: one for each HTTP status, which lists the codes that have that status. */
export function problems(...codes: ProblemCode[]): object {
  const statuses = new Set(codes.map((code) => PROBLEMS[code].status));
  return Object.fromEntries(
    [...statuses].map((status) => {
      const causes = codes.filter((code) => PROBLEMS[code].status === status);
      const description = causes.map((code) => `\`${code}\`: ${PROBLEMS[code].meaning}.`).join(' ');
      const content = { [PROBLEM_TYPE]: { schema: Problem, example: problemExample(causes) } };
      return [status, { description, content }];
    }),
  );
}

/** Documents a successful response, by adding a description and headers to the schema of its body. */
export function described<Schema extends TSchema>(
  schema: Schema,
  description: string,
  headers?: object,
): Schema {
  // @fastify/swagger resolves a reference before it looks for `x-response-description`, so that keyword would be lost
  // beside a reference.
  const keyword = '$ref' in schema ? 'description' : 'x-response-description';
  return { ...schema, [keyword]: description, ...(headers && { headers }) };
}

/** One page of a list, whose items are in `field`. */
export function pageOf(field: string, Item: TSchema): TObject {
  return Type.Object({
    [field]: Type.Array(Item, { description: `The ${field} of this page.` }),
    nextCursor: NextCursor,
  });
}

/** Documents a list of jobs that is sent either as a page of JSON or whole as CSV. */
export function pageOrCsv(Job: TSchema): object {
  return {
    description: 'One page, or the whole CSV',
    content: {
      'application/json': { schema: pageOf('jobs', Job) },
      'text/csv': { schema: Type.String() },
    },
  };
}

export function textResponse(contentType: string, description: string): object {
  return { description, content: { [contentType]: { schema: Type.String() } } };
}

/** Documents a chart. Without the example, Swagger UI would show an error saying that it cannot generate XML. */
export function svgResponse(description: string): object {
  const example = '<svg xmlns="http://www.w3.org/2000/svg">…</svg>';
  return { description, content: { 'image/svg+xml': { schema: Type.String(), example } } };
}
