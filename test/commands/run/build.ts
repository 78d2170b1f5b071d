import { randomUUID } from 'node:crypto';
import { project } from './project.js';

/** A project whose runners share a queue, in a suite of its own. */
export function build({ url, api }, files = {}) {
  const it = project(files);
  const suite = randomUUID();
  return {
    ...it,
    suite,
    runner: (shard, flags = '', options = {}) =>
      it.runner(shard, `--url ${url} --suite ${suite} --build 1 ${flags}`, options),
    queue: async () =>
      (await api.read('/v1/queues?limit=1000')).queues.find((queue) => queue.suite === suite),
  };
}
