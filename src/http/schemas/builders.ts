import { type Static, type TObject, type TProperties, type TSchema, type TUnsafe, Type } from 'typebox';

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
