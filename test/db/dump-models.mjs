// A Prisma generator that writes the schema, as Prisma has parsed it, to the generator's `output` file as JSON.
// Prisma calls a generator by JSON-RPC, one message to a line, and expects the replies on standard error.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  if (method === 'generate')
    writeFileSync(params.generator.output.value, JSON.stringify(params.dmmf.datamodel));
  const result = method === 'getManifest' ? { manifest: {} } : null;
  console.error(JSON.stringify({ jsonrpc: '2.0', id, result }));
}
