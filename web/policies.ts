import { api, dataOf, type Objective, type Offer, type Offers } from './api.js';
import { machinesQuery } from './machines.js';

/** The policies that serve some machines, with their guarantees, and how low `maxRatio` may go. */
export async function termsFor(objective: Objective, machines: string, signal: AbortSignal): Promise<Offers> {
  const query = { objective, ...machinesQuery(machines) };
  return dataOf(api.GET('/v1/policies', { params: { query }, signal }));
}

export async function offersFor(
  objective: Objective,
  machines: string,
  signal: AbortSignal,
): Promise<Offer[]> {
  return (await termsFor(objective, machines, signal)).policies;
}
