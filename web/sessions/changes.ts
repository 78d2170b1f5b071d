// The changes that a user can make to a session: the request that each one is, and its description in the page.
import { api, dataOf } from '../api.js';
import type { ReadingQuery } from '../components/reading-options.js';
import { listBody, type ListInput } from '../list-input.js';

export type Change =
  | { kind: 'job'; job: { size: string; name: string | null; last: boolean; machine?: string } }
  | { kind: 'list'; list: ListInput; reading: ReadingQuery; last: boolean }
  | { kind: 'size'; seq: number; actualSize: string }
  | { kind: 'availability'; machine: string; available: boolean }
  | { kind: 'close' };

const LOST_FILE =
  'This file was too large to keep through a reload. If it was being posted, look whether its jobs have arrived before you give it again.';

/** Sends a change. That is safe to repeat: a post has the idempotency key `key`, and the others only set a value. */
export function send(id: string, change: Change, key: string, signal: AbortSignal): Promise<object> {
  const [path, query, header] = [{ id }, { wait: 0 }, { 'idempotency-key': key }];
  switch (change.kind) {
    case 'job':
      return dataOf(
        api.POST('/v1/sessions/{id}/jobs', { params: { path, query, header }, body: change.job, signal }),
      );
    case 'list': {
      if (typeof change.list !== 'string' && change.list.bytes === null) throw new Error(LOST_FILE);
      const params = { path, query: { ...query, ...change.reading, last: change.last }, header };
      return dataOf(api.POST('/v1/sessions/{id}/jobs/batch', { params, signal, ...listBody(change.list) }));
    }
    case 'size': {
      const { seq, actualSize } = change;
      const params = { path: { id, seq } };
      return dataOf(api.PATCH('/v1/sessions/{id}/jobs/{seq}', { params, body: { actualSize }, signal }));
    }
    case 'availability': {
      const { machine, available } = change;
      const params = { path: { id, name: machine } };
      return dataOf(api.PATCH('/v1/sessions/{id}/machines/{name}', { params, body: { available }, signal }));
    }
    case 'close':
      return dataOf(api.POST('/v1/sessions/{id}/close', { params: { path, query }, signal }));
  }
}

export function describe(change: Change): string {
  switch (change.kind) {
    case 'job': {
      const { name, size, machine, last } = change.job;
      const parts = [name, `size ${size}`, machine && `pinned to ${machine}`, last && 'last'];
      return `Post ${parts.filter(Boolean).join(', ')}`;
    }
    case 'list':
      return change.last ? 'Post the list, and close the session' : 'Post the list';
    case 'size':
      return `Count job #${change.seq} as ${change.actualSize}`;
    case 'availability':
      return `${change.available ? 'Bring back' : 'Take out'} ${change.machine}`;
    case 'close':
      return 'Close the session';
  }
}
