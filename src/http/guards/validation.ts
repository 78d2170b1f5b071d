// Checks a request's body, query, path and headers against the JSON Schemas of its route, in place of Fastify's
// default validator. That validator coerces every value, so it would accept a size of null as 0, and it silently
// removes unknown fields. Here a body is never coerced, and an error is a Refusal that names the field.
//
// A schema can word its own errors with two keywords, each of which completes "<field> must be …": `x-type-meaning`
// for a value of the wrong type, and `x-pattern-meaning` for a string that does not match its pattern.
import { Ajv, type ErrorObject } from 'ajv';
import type { FastifySchemaCompiler } from 'fastify';
import type { Static, TSchema } from 'typebox';
import { describeValue } from '../../lists/json.js';
import { quote, Refusal } from '../../refusal.js';

const OPTIONS = {
  strictSchema: false,
  allowUnionTypes: true,
  validateFormats: false,
  verbose: true,
} as const;

// Only queries and paths are coerced, because all their values arrive as text.
const exact = new Ajv(OPTIONS);
const coercing = new Ajv({ ...OPTIONS, coerceTypes: true });

/** Returns its input, typed, or throws a refusal that names the field. */
export type Checker<Schema extends TSchema> = (input: unknown) => Static<Schema>;

/** Compiles a check that coerces nothing. `inputName` is what an error calls the whole input, such as "The body". */
export function compileChecker<Schema extends TSchema>(schema: Schema, inputName: string): Checker<Schema> {
  const validate = exact.compile(schema);
  return (input) => {
    if (!validate(input)) throw new Refusal('invalid_field', describeError(validate.errors![0]!, inputName));
    return input as Static<Schema>;
  };
}

/**
 * Compiles a check for a query or a path, which converts its values from text in place. The values are checked a
 * second time after that, because Ajv lets a coerced "Infinity" pass every range check.
 */
function compileTextChecker<Schema extends TSchema>(schema: Schema, inputName: string): Checker<Schema> {
  const { properties = {}, required = [] } = schema as {
    properties?: Record<string, { type?: string }>;
    required?: string[];
  };
  const optional = Object.entries(properties).filter(([name]) => !required.includes(name));
  const coerce = coercing.compile(schema);
  const check = compileChecker(schema, inputName);
  return (input) => {
    // An empty optional parameter, such as `cursor=`, counts as absent. An empty boolean, such as a bare `last`, is
    // kept and so refused, because the client probably meant true.
    const query = input as Record<string, unknown>;
    for (const [name, { type }] of optional) if (query[name] === '' && type !== 'boolean') delete query[name];
    if (!coerce(input)) throw new Refusal('invalid_field', describeError(coerce.errors![0]!, inputName));
    return check(input);
  };
}

/** Checks the parts of a request against its route's schemas. */
export const validatorCompiler: FastifySchemaCompiler<TSchema> = ({ schema, httpPart, contentType }) => {
  // Fastify passes a content type only for a body that may have several. Such a body is a job list, which is checked
  // as it is parsed (uploads/upload-task.ts).
  if (contentType) return () => true;
  const inputName = httpPart === 'querystring' ? 'The query' : `The ${httpPart}`;
  const isText = httpPart === 'querystring' || httpPart === 'params';
  const check = isText ? compileTextChecker(schema, inputName) : compileChecker(schema, inputName);
  return (input: unknown) => {
    try {
      // A missing body counts as an empty one, so that the error names the fields it lacks.
      const value = check(input ?? {});
      return httpPart === 'body' ? { value } : true;
    } catch (error) {
      return { error: error as Refusal };
    }
  };
};

/** Words one of Ajv's errors as a sentence for the client. */
function describeError(
  { instancePath, keyword, params, message, data, parentSchema }: ErrorObject,
  inputName: string,
): string {
  // The JSON Pointer "/machines/0/speed" becomes "machines[0].speed".
  const field = instancePath
    .slice(1)
    .replace(/\/(\d+)/g, '[$1]')
    .replaceAll('/', '.');
  const subject = field || inputName;
  switch (keyword) {
    case 'required':
      return `${subject} lacks the field "${params.missingProperty}".`;
    case 'additionalProperties': {
      const known = Object.keys(parentSchema?.properties ?? {}).join(', ');
      return `${subject} has an unknown field ${quote(params.additionalProperty)}. It takes ${known || 'none'}.`;
    }
    case 'enum':
      return `${subject} must be one of ${params.allowedValues.join(', ')}, but is ${describeValue(data)}.`;
    case 'type': {
      const wanted = parentSchema?.['x-type-meaning'] ?? `of type ${[params.type].flat().join(' or ')}`;
      return `${subject} must be ${wanted}, but is ${describeValue(data)}.`;
    }
    case 'pattern':
      return `${subject} must be ${parentSchema?.['x-pattern-meaning']}.`;
    default:
      return `${subject} ${message?.replace('NOT', 'not')}.`;
  }
}
