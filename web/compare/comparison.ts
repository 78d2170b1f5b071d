// What the Compare view asks of the service.
import { api, dataOf, listBody, type Objective, type PolicyList, type Simulation } from '../api.js';
import { machinesQuery } from '../machines.js';
import { fetchPolicies } from '../policies.js';
import type { ListInput } from '../components/list-field.js';

/** An empty string is a setting that is left to the service. */
export interface CompareSettings {
  machines: string;
  objective: Objective;
  order: 'largest-last' | 'given';
  maxRatio: string;
  by: '' | 'class' | 'file';
  column: string;
  nameColumn: string;
  decimal: '' | 'point' | 'comma';
}

/** A reply with what it answers, since the form may have moved on. */
export interface Comparison {
  list: ListInput;
  settings: CompareSettings;
  simulation: Simulation;
  policyList: PolicyList;
}

function queryOf({ machines, objective, by, column, nameColumn, decimal }: CompareSettings) {
  return {
    objective,
    ...machinesQuery(machines),
    by: by || undefined,
    column: column || undefined,
    nameColumn: nameColumn || undefined,
    decimal: decimal || undefined,
  };
}

function simulate(
  { list, settings }: Pick<Comparison, 'list' | 'settings'>,
  extra: { maxRatio?: string; timeLimitMs?: number },
  signal: AbortSignal,
): Promise<Simulation> {
  const query = { ...queryOf(settings), largestLast: settings.order === 'largest-last', ...extra };
  return dataOf(api.POST('/v1/simulations', { params: { query }, ...listBody(list), signal }));
}

export async function compare(
  list: ListInput,
  settings: CompareSettings,
  signal: AbortSignal,
): Promise<Comparison> {
  const policyList = await fetchPolicies(settings.objective, settings.machines, signal);
  return { list, settings, policyList, simulation: await simulate({ list, settings }, {}, signal) };
}

/** The comparison under another `maxRatio`. The optimum is the same, so it is not searched for again. */
export async function withMaxRatio(
  base: Comparison,
  maxRatio: string,
  signal: AbortSignal,
): Promise<Comparison> {
  const tuned = await simulate(base, { maxRatio, timeLimitMs: 0 }, signal);
  const ratioTo = (value: number, best: number): number =>
    value === best ? 1 : base.settings.objective === 'min-max' ? value / best : best / value;
  // Unless it was proved, the policy may yet beat it.
  const { optimum, optimalAssignment } =
    ratioTo(tuned.optimum.value!, base.simulation.optimum.value!) < 1 ? tuned : base.simulation;
  const policies = tuned.policies.map((run) => ({
    ...run,
    ratio: run.ratio && ratioTo(run.achieved, optimum.value!),
  }));
  return { ...base, simulation: { ...tuned, optimum, optimalAssignment, policies } };
}

export function fetchPlan({ list, settings }: Comparison, type: string): Promise<Blob> {
  const { headers, ...body } = listBody(list);
  const params = { query: queryOf(settings) };
  return dataOf(
    api.POST('/v1/plans', { params, ...body, headers: { ...headers, Accept: type }, parseAs: 'blob' }),
  );
}
