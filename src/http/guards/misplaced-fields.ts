// Some routes ignore query parameters that they do not know. A setting that belongs in the body must not be lost
// that way: `POST /v1/sessions?policy=greedy` would create a session with another policy.
import type { FastifyInstance, FastifyRequest, preValidationHookHandler } from 'fastify';
import { isObject } from '../../lists/json.js';
import { quote, Refusal } from '../../refusal.js';

interface ObjectSchema {
  properties?: object;
}

const fieldsOf = (schema: unknown): string[] =>
  Object.keys((schema as ObjectSchema | undefined)?.properties ?? {});

/** Makes every later route of this scope refuse a field of its JSON body that is sent in the query. */
export function refuseBodyFieldsInQuery(scope: FastifyInstance): void {
  scope.addHook('onRoute', (route) => {
    const queryFields = fieldsOf(route.schema?.querystring);
    const bodyFields = fieldsOf(route.schema?.body).filter((field) => !queryFields.includes(field));
    if (bodyFields.length === 0) return;
    const check: preValidationHookHandler = (request, _reply, done) => {
      const field = bodyFields.find((each) => isMisplaced(each, request));
      done(field === undefined ? undefined : misplaced(field));
    };
    route.preValidation = [route.preValidation ?? [], check].flat();
  });
}

/** A parameter that is empty, or that only repeats what the body says, loses nothing by being ignored. */
function isMisplaced(field: string, { query, body }: FastifyRequest): boolean {
  const inQuery = (query as Record<string, unknown>)[field];
  if (inQuery === undefined || inQuery === '') return false;
  const inBody = isObject(body) ? body[field] : undefined;
  return inQuery !== (typeof inBody === 'string' ? inBody : JSON.stringify(inBody));
}

const misplaced = (field: string): Refusal =>
  new Refusal('invalid_field', `${quote(field)} belongs in the JSON body of this request, not in its query.`);
