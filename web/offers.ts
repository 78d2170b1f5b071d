import { api, dataOf, type Objective, type Offer } from './api.js';
import { machinesQuery, readMachines } from './machines.js';

/** The policies that serve some machines, with their guarantees. */
export async function offersFor(
  objective: Objective,
  machines: string,
  signal: AbortSignal,
): Promise<Offer[]> {
  const query = { objective, ...machinesQuery(readMachines(machines)) };
  return (await dataOf(api.GET('/v1/policies', { params: { query }, signal }))).policies;
}
