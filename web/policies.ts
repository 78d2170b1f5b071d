import { api, dataOf, type Objective, type PolicyList } from './api.js';
import { machinesQuery } from './machines.js';

/**
 * Fetches the policies that can schedule these machines, each with its guarantee, and the lowest `maxRatio` that the
 * policy `reserve` accepts on them. `machines` is the text of the Machines field, which machines.ts parses.
 */
export async function fetchPolicies(
  objective: Objective,
  machines: string,
  signal: AbortSignal,
): Promise<PolicyList> {
  const query = { objective, ...machinesQuery(machines) };
  return dataOf(api.GET('/v1/policies', { params: { query }, signal }));
}
