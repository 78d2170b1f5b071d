/** The text at the top of Swagger UI, in Markdown. It must be enough for a reader who has seen nothing else. */
export const INTRODUCTION = `Lastcall shares out a finite list of jobs among machines of unequal speed. You create a **session** and post jobs to it one by one.
Each job is assigned to a machine at once and for good, with no knowledge of later jobs. The job marked \`last\` closes the session, and its
reply compares your schedule with the optimum: the best that could have been done with the whole list known in advance.

A job takes its size divided by its machine's speed, and a machine's **load** is the total time of its jobs.
A job's \`start\` and \`finish\` are its machine's load before and after it, and \`loads\` lists both machines' loads, here slow first. There are two objectives.
**min-max**, the default, makes the largest load, the *makespan*, small, so that all work ends soonest. **max-min** makes the smallest load large.

### The algorithm A_α

On two machines the default policy is A_α, from Leah Epstein and Deshi Ye,
[_Semi-online scheduling with "end of sequence" information_](https://doi.org/10.1007/s10878-006-9040-6) (2007).
The slow machine takes s times as long as the fast one. M₁ is the load of the slow machine so far, and M₂ that of the fast one. A job that takes p on the fast machine is placed like this:

- **Step 1.** If it is the last job, it goes to the fast machine.
- **Step 2.** Otherwise it goes to the slow machine if **M₂ + p > α(M₁ + sp)**, and to the fast one if not.

α is a number between 0 and 1/s. The paper derives the best one for each objective, or you can give your own as \`alpha\`.
For min-max at s ≥ 2 the paper uses the fast machine alone, so choose the policy \`reserve\` or \`greedy\` there.

**What you gain if the last job is the largest.** This condition is called the *promise*. A_α keeps room on the fast machine for that job. In return, the result is proved to be within
a factor of the optimum, its \`guarantee\`, whatever the sizes. At s = 1.5 that is about 1.47 for min-max and 1.88 for max-min. For jobs in any order, no
deterministic rule can guarantee less than 1.6 for min-max and 2.5 for max-min. If your last job is not the largest, it is still placed, but \`promiseKept\` is false and the result's \`guarantee\` is null. The session's own \`guarantee\` says what the policy offers if the promise is kept.

### Try a session

Open each route below, press **Try it out**, and execute its example. The example id stands for the session that you created last.
If the service has API keys, enter yours under **Authorize** first.

1. \`POST /v1/sessions\` creates the machines \`slow\` and \`fast\`, with s = 1.5. The reply shows α ≈ 0.468.
2. \`POST /v1/sessions/{id}/jobs\` with the examples *Job 1*, *Job 2* and *Job 3*, of sizes 2, 1 and 3, answers \`slow\`, \`fast\` and \`slow\`.
3. The same route with *The last job*, of size 10, answers \`fast\` and closes the session. Its \`result\` has \`achieved\` 11, the time at which all work ends.
   The \`optimum\` is 10, with that job alone on the fast machine. So the \`ratio\` is 1.1, within the \`guarantee\` of 1.47. Greedy would have needed 15.
4. \`GET /v1/sessions/{id}/jobs/{seq}\` gives the \`reason\` for job 1, 2, 3 or 4: the step that placed it, with the numbers filled in.
5. \`GET /v1/sessions/{id}/schedule.svg\` draws your schedule above the optimal one. So does [the web page](./ui).

### Going further

Sessions also take up to 256 machines and other policies. Under **Corrections** you can tell one that a job overran or a machine failed.
If you have the whole list beforehand, a **plan** splits it at once, and a **queue** hands it out
as machines come free.

Sizes and speeds are numbers or decimal strings, and every decision of a session or a plan is exact. Errors are RFC 9457 problem documents.`;

/** The groups of routes, in the order in which Swagger UI shows them. */
export const TAGS = [
  { name: 'Sessions', description: 'Start here. A session is one stream of jobs on a set of machines.' },
  { name: 'Jobs', description: "Post a session's jobs, and see where each went and why." },
  {
    name: 'Corrections',
    description: 'Tell a session what really happened, so that later jobs are placed by the true loads.',
  },
  { name: 'Results', description: 'Compare a closed session with the optimum.' },
  {
    name: 'Theory',
    description: "Each policy's rule and guarantee, and the paper's bounds and adversaries.",
  },
  { name: 'Simulations and plans', description: 'Work on a whole list at once. Nothing is stored.' },
  {
    name: 'Queues',
    description:
      'A queue hands out a list as machines come free. To try one, create it here and go on under Workers.',
  },
  {
    name: 'Workers',
    description:
      'A worker joins a queue and asks for leases, which are jobs to run. To try it, join, and execute the three examples of `next` in order.',
  },
  { name: 'Rounds', description: 'Compare a finished round of a queue with the optimum.' },
  {
    name: 'Suites',
    description:
      'A suite remembers how long its jobs took. Forget `demo` before you try the queue again, or its jobs may come in another order.',
  },
  { name: 'Operations', description: 'Probes and metrics.' },
];
