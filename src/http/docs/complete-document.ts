// Adds to the generated OpenAPI document what the routes' schemas do not say.
import { REPLY_EXAMPLES } from './reply-examples.js';

interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  properties?: Record<string, Schema>;
}

interface Operation {
  operationId: string;
  responses: Record<string, { content?: Record<string, { example?: unknown }> }>;
}

interface Document {
  components: { schemas: Record<string, Schema> };
  paths: Record<string, Record<string, Operation>>;
}

export function completeDocument(generated: object): object {
  const document = structuredClone(generated) as Document;
  for (const schema of objectsIn(document)) {
    // Without a format, some generators of clients choose single precision.
    if ([schema.type].flat().includes('number')) schema.format = 'double';
    // @fastify/swagger drops every keyword beside a `$ref`, so such a field gets the description of the schema that
    // it refers to.
    for (const field of Object.values(schema.properties ?? {}))
      if (field.$ref)
        field.description = document.components.schemas[field.$ref.split('/').at(-1)!]!.description;
  }
  for (const operation of Object.values(document.paths).flatMap(Object.values<Operation>))
    addExamples(operation);
  return document;
}

/** Yields every object and array in a JSON value, at any depth. */
function* objectsIn(value: unknown): Generator<Schema> {
  if (typeof value !== 'object' || value === null) return;
  yield value;
  for (const child of Object.values(value)) yield* objectsIn(child);
}

function addExamples({ operationId, responses }: Operation): void {
  for (const [status, { content }] of Object.entries(responses)) {
    const json = content?.['application/json'];
    if (json && status.startsWith('2')) json.example = REPLY_EXAMPLES[operationId];
  }
}
