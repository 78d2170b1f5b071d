// The requests of the Compare view. A simulation runs a job list under every policy and searches for the optimum. A
// plan is the best split of the whole list that the service can find, which the user can download.
import { api, dataOf, type Objective, type PolicyList, type Simulation } from '../api.js';
import { machinesQuery } from '../machines.js';
import { fetchPolicies } from '../policies.js';
import type { ReadingQuery } from '../components/reading-options.js';
import { listBody, type ListInput } from '../list-input.js';

/** The fields of the form. An empty string leaves a setting to the service's default. */
export interface CompareSettings {
  machines: string;
  objective: Objective;
  order: 'largest-last' | 'given';
  maxRatio: string;
}

/** The service's replies, with the list and settings that they were requested for, since the form may have changed. */
export interface Comparison extends Question {
  simulation: Simulation;
  policyList: PolicyList;
}

interface Question {
  list: ListInput;
  reading: ReadingQuery;
  settings: CompareSettings;
}

function queryOf({ reading, settings: { machines, objective } }: Question) {
  return { objective, ...machinesQuery(machines), ...reading };
}

function simulate(
  question: Question,
  extra: { maxRatio?: string; timeLimitMs?: number },
  signal: AbortSignal,
): Promise<Simulation> {
  const query = { ...queryOf(question), largestLast: question.settings.order === 'largest-last', ...extra };
  return dataOf(api.POST('/v1/simulations', { params: { query }, ...listBody(question.list), signal }));
}

export async function compare(question: Question, signal: AbortSignal): Promise<Comparison> {
  const { objective, machines } = question.settings;
  const policyList = await fetchPolicies({ objective, machines }, signal);
  return { ...question, policyList, simulation: await simulate(question, {}, signal) };
}

/**
 * Repeats a comparison with another `maxRatio`. That does not affect the optimum, so the search is skipped
 * (`timeLimitMs: 0`), and the ratios are recomputed against the best schedule that is known.
 */
export async function withMaxRatio(
  base: Comparison,
  maxRatio: string,
  signal: AbortSignal,
): Promise<Comparison> {
  const tuned = await simulate(base, { maxRatio, timeLimitMs: 0 }, signal);
  const ratioTo = (value: number, best: number): number => {
    if (value === best) return 1;
    return base.settings.objective === 'min-max' ? value / best : best / value;
  };
  // If the earlier search ended without a proof, the new simulation may have found a better schedule.
  const { optimum, optimalAssignment } =
    ratioTo(tuned.optimum.value!, base.simulation.optimum.value!) < 1 ? tuned : base.simulation;
  const policies = tuned.policies.map((run) => ({
    ...run,
    ratio: run.ratio && ratioTo(run.achieved, optimum.value!),
  }));
  return { ...base, simulation: { ...tuned, optimum, optimalAssignment, policies } };
}

/** `type` is the media type to ask for: CSV or JSON. */
export function fetchPlan(question: Question, type: string): Promise<Blob> {
  const { headers, ...body } = listBody(question.list);
  const params = { query: queryOf(question) };
  return dataOf(
    api.POST('/v1/plans', { params, ...body, headers: { ...headers, Accept: type }, parseAs: 'blob' }),
  );
}
