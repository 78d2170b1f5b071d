// Reads from the environment what the CI system tells a runner: the id of the build, the commit, and the runner's shard
// (which of the build's parallel runners it is). To support another CI system, add an entry to SYSTEMS.
import { quote } from '../refusal.js';

type Env = NodeJS.ProcessEnv;

interface CiSystem {
  name: string;
  /** The environment variable whose presence identifies this CI system, if the build's variable is not the only sign. */
  marker?: string;
  /** The variables that hold the build's id, which all runners of one build share. The first that is set counts. */
  build: string[];
  /** The variable that holds the commit's hash. */
  commit: string;
  /** The variables that hold this runner's index and the number of runners, and the index of the first runner. */
  shard?: { index: string; total: string; firstIndex: 0 | 1 };
  /** The advice to print if the environment gives no shard. */
  remedy: string;
  /**
   * Whether the index numbers the legs of a build matrix, such as one leg for each Python version. Such an index is not
   * a shard, because each leg may be meant to run every test.
   */
  isMatrix?: (env: Env) => boolean;
  /**
   * Whether the index counts all the steps of a parallel group, whatever they run. Beside a step that lints, the only step
   * that tests would take itself for one of two shards. So such an index is used only if --shard auto asks for it.
   */
  countsOtherSteps?: boolean;
}

const MANUAL_SHARD_REMEDY = 'Write --shard 2/4 on the second of four runners.';

const SYSTEMS: CiSystem[] = [
  {
    name: 'GitHub Actions',
    marker: 'GITHUB_ACTIONS',
    build: ['GITHUB_RUN_ID'],
    commit: 'GITHUB_SHA',
    remedy: 'Give the job a matrix with "shard: [1, 2, 3, 4]", and write --shard ${{ matrix.shard }}/4.',
  },
  {
    name: 'GitLab',
    marker: 'GITLAB_CI',
    build: ['CI_PIPELINE_ID'],
    commit: 'CI_COMMIT_SHA',
    shard: { index: 'CI_NODE_INDEX', total: 'CI_NODE_TOTAL', firstIndex: 1 },
    remedy: 'Give the job "parallel: 4", or write --shard 1/1.',
    isMatrix: ({ CI_JOB_NAME = '' }) => /: \[.*\]$/.test(CI_JOB_NAME),
  },
  {
    name: 'CircleCI',
    marker: 'CIRCLECI',
    // A rerun of the failed jobs gets a new workflow, but keeps the workspace.
    build: ['CIRCLE_WORKFLOW_WORKSPACE_ID', 'CIRCLE_WORKFLOW_ID'],
    commit: 'CIRCLE_SHA1',
    shard: { index: 'CIRCLE_NODE_INDEX', total: 'CIRCLE_NODE_TOTAL', firstIndex: 0 },
    remedy: 'Give the job "parallelism: 4", or write --shard 1/1.',
  },
  {
    name: 'Buildkite',
    marker: 'BUILDKITE',
    build: ['BUILDKITE_BUILD_ID'],
    commit: 'BUILDKITE_COMMIT',
    shard: { index: 'BUILDKITE_PARALLEL_JOB', total: 'BUILDKITE_PARALLEL_JOB_COUNT', firstIndex: 0 },
    remedy: 'Give the step "parallelism: 4", or write --shard 1/1.',
  },
  {
    name: 'Azure Pipelines',
    marker: 'TF_BUILD',
    build: ['BUILD_BUILDID'],
    commit: 'BUILD_SOURCEVERSION',
    shard: { index: 'SYSTEM_JOBPOSITIONINPHASE', total: 'SYSTEM_TOTALJOBSINPHASE', firstIndex: 1 },
    remedy: 'Give the job the strategy "parallel: 4", or write --shard 1/1.',
    isMatrix: (env) => env.SYSTEM_PARALLELEXECUTIONTYPE?.toLowerCase() === 'multiconfiguration',
  },
  {
    name: 'Jenkins',
    marker: 'JENKINS_URL',
    build: ['BUILD_TAG'],
    commit: 'GIT_COMMIT',
    remedy: MANUAL_SHARD_REMEDY,
  },
  {
    name: 'Semaphore',
    build: ['SEMAPHORE_WORKFLOW_ID'],
    commit: 'SEMAPHORE_GIT_SHA',
    shard: { index: 'SEMAPHORE_JOB_INDEX', total: 'SEMAPHORE_JOB_COUNT', firstIndex: 1 },
    remedy: 'Give the job "parallelism: 4", or write --shard 1/1.',
  },
  {
    name: 'Bitbucket Pipelines',
    build: ['BITBUCKET_BUILD_NUMBER'],
    commit: 'BITBUCKET_COMMIT',
    shard: { index: 'BITBUCKET_PARALLEL_STEP', total: 'BITBUCKET_PARALLEL_STEP_COUNT', firstIndex: 0 },
    remedy: 'Put the steps under "parallel", or write --shard 1/1.',
    countsOtherSteps: true,
  },
];

/** Falls back on the build's variable, because a container may have been given only some of the variables. */
function detectSystem(env: Env): CiSystem | undefined {
  return (
    SYSTEMS.find(({ marker }) => marker && env[marker]) ??
    SYSTEMS.find(({ build }) => build.some((name) => env[name]))
  );
}

export function isCi(env: Env): boolean {
  return detectSystem(env) !== undefined;
}

/** The id of the build or the hash of the commit, if the CI system provides it. */
export function ciValue(env: Env, what: 'build' | 'commit'): string | undefined {
  const variables = [detectSystem(env)?.[what] ?? []].flat();
  return variables.map((name) => env[name]).find(Boolean);
}

/** Like `ciShard`, for a runner that was given no --shard at all. */
export function defaultCiShard(env: Env): string {
  const shard = ciShard(env);
  const { name, countsOtherSteps } = detectSystem(env)!;
  if (!countsOtherSteps || shard === '1/1') return shard;
  throw new Error(
    `${name} numbers all the steps of a parallel group, also those that run no tests. If every step of this group runs this command, write --shard auto. ${MANUAL_SHARD_REMEDY}`,
  );
}

/** This runner's shard in the form that `--shard` takes, such as "2/4". Throws if the environment gives none. */
export function ciShard(env: Env): string {
  const system = detectSystem(env);
  if (!system) throw new Error(`No CI system says which runner this is. ${MANUAL_SHARD_REMEDY}`);
  const { name, shard, remedy, isMatrix } = system;
  const [index, total] = shard ? [env[shard.index], env[shard.total]] : [];
  // For a job that is not parallel, GitLab sets the total to 1 and sets no index.
  if (!index && total === '1') return '1/1';
  if (!shard || !index || !total) throw new Error(`${name} does not say which runner this is. ${remedy}`);
  if (isMatrix?.(env)) {
    throw new Error(
      `${name} numbers the legs of a matrix as one set, so each leg would run only a part of the tests. ${MANUAL_SHARD_REMEDY}`,
    );
  }
  const shardNumber = Number(index) - shard.firstIndex + 1;
  if (/^\d+\/\d+$/.test(`${index}/${total}`) && shardNumber >= 1 && shardNumber <= Number(total))
    return `${shardNumber}/${total}`;
  throw new Error(
    `${shard.index} is ${quote(index)} and ${shard.total} is ${quote(total)}, which is not a valid shard. ${MANUAL_SHARD_REMEDY}`,
  );
}
