import { randomUUID } from 'node:crypto';
import { project } from './project.js';

/** A project (see project.ts) whose runners share one queue. Each gets a new suite, so tests do not share timings. */
export function build({ url, api }, files = {}) {
  const fixture = project(files);
  const suite = randomUUID();
  return {
    ...fixture,
    suite,
    runner: (shard, flags = '', options = {}) =>
      fixture.runner(shard, `--url ${url} --suite ${suite} --build 1 ${flags}`, options),
    queue: async () =>
      (await api.read('/v1/queues?limit=1000')).queues.find((queue) => queue.suite === suite),
  };
}
