// Shorthands for writing JSON Schemas with TypeBox. A schema gives a route its validation, its TypeScript types and
// its entry in the OpenAPI document.
import {
  type Static,
  type TBoolean,
  type TInteger,
  type TNumber,
  type TObject,
  type TProperties,
  type TSchema,
  type TString,
  type TUnsafe,
  Type,
} from 'typebox';

type Options = Record<string, unknown>;

/** An object that refuses unknown fields, so that a misspelt field is an error and is not silently ignored. */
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

/** Allows null as well. When `schema` refers to a Component, give a `description` that says when the value is null. */
export function Nullable<Schema extends TSchema>(
  schema: Schema,
  description?: string,
): TUnsafe<Static<Schema> | null> {
  const { type } = schema as { type?: string };
  const nullable = type ? { ...schema, type: [type, 'null'] } : { anyOf: [schema, { type: 'null' }] };
  return Type.Unsafe({ ...nullable, ...(description && { description }) });
}

export const string = (description: string): TString => Type.String({ description });
export const number = (description: string): TNumber => Type.Number({ description });
export const integer = (description: string): TInteger => Type.Integer({ description });
export const boolean = (description: string): TBoolean => Type.Boolean({ description });
export const Id = (description: string): TString => Type.String({ format: 'uuid', description });
export const Time = (description: string): TString => Type.String({ format: 'date-time', description });

/** The schemas that the OpenAPI document lists by name. */
export const COMPONENTS: TSchema[] = [];

/** Registers a named schema and returns a reference to it. */
export function Component<Schema extends TSchema>(name: string, schema: Schema): TUnsafe<Static<Schema>> {
  COMPONENTS.push({ ...schema, $id: name });
  return Type.Unsafe({ $ref: `${name}#` });
}
