// Asks the service which policies there are, with their descriptions and guarantees.
import { api, dataOf, type Objective, type PolicyList } from './api.js';
import { useRemote } from './hooks/remote.js';
import { machinesQuery } from './machines.js';

export type PolicyProfile = PolicyList['policies'][number];

/**
 * Fetches the policies that can schedule these machines, each with its guarantee, and the lowest `maxRatio` that the
 * policy `reserve` accepts on them. `machines` is the text of the Machines field, which machines.ts parses.
 */
export async function fetchPolicies(
  { machines, ...settings }: { objective: Objective; machines: string; alpha?: string; maxRatio?: string },
  signal?: AbortSignal,
): Promise<PolicyList> {
  const query = { ...settings, ...machinesQuery(machines) };
  return dataOf(api.GET('/v1/policies', { params: { query }, signal }));
}

/** The name and description of every policy for an objective. Any two machines have them all. */
export function useAllPolicies(objective: Objective): Pick<PolicyProfile, 'policy' | 'description'>[] {
  const { value } = useRemote(
    (signal) => fetchPolicies({ objective, machines: '2, 1' }, signal),
    [objective],
  );
  return value?.policies ?? [];
}
