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

// Bodies are never coerced: a size of null must not become 0. Queries and paths are text, so they have to be.
const exact = new Ajv(OPTIONS);
const coercing = new Ajv({ ...OPTIONS, coerceTypes: true });

/** Returns its input, typed, or throws a refusal that names the field. */
export type Checker<Schema extends TSchema> = (input: unknown) => Static<Schema>;

/** `whole` is what to call the input itself, such as "The body". */
export function compileChecker<Schema extends TSchema>(schema: Schema, inputName: string): Checker<Schema> {
  const validate = exact.compile(schema);
  return (input) => {
    if (!validate(input)) throw new Refusal('invalid_field', describeError(validate.errors![0]!, inputName));
    return input as Static<Schema>;
  };
}

/** Coerces first and checks afterwards, because Ajv lets a coerced "Infinity" past every range. */
function compileTextChecker<Schema extends TSchema>(schema: Schema, inputName: string): Checker<Schema> {
  const { properties = {}, required = [] } = schema as {
    properties?: Record<string, { type?: string }>;
    required?: string[];
  };
  const optional = Object.entries(properties).filter(([name]) => !required.includes(name));
  const coerce = coercing.compile(schema);
  const check = compileChecker(schema, inputName);
  return (input) => {
    // `cursor=` means no cursor. A bare `last` is refused instead, since it probably means true.
    const query = input as Record<string, unknown>;
    for (const [name, { type }] of optional) if (query[name] === '' && type !== 'boolean') delete query[name];
    if (!coerce(input)) throw new Refusal('invalid_field', describeError(coerce.errors![0]!, inputName));
    return check(input);
  };
}

/** Checks the parts of a request against its route's schemas. */
export const validatorCompiler: FastifySchemaCompiler<TSchema> = ({ schema, httpPart, contentType }) => {
  // A body with several content types is a job list, which its reader checks.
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

function describeError(
  { instancePath, keyword, params, message, data, parentSchema }: ErrorObject,
  inputName: string,
): string {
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
