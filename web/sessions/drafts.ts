// What the user has typed into a session's forms and not yet posted.
import { useDrafts, type ViewState } from '../hooks/view-state.js';
import { formatCount } from '../../src/number-format.js';
import { isEmpty, type ListInput } from '../list-input.js';
import { useWaitingJobs } from './outbox.js';

const BLANK = {
  size: '',
  name: '',
  /** The machine to pin the job to, or '' to let the policy choose. */
  machine: '',
  list: '' as ListInput,
  /** The list's idempotency key. Only an edit changes it, so posting again after a lost reply stores nothing twice. */
  listKey: '',
};

export const useJobDrafts = (): ViewState<typeof BLANK> => useDrafts(BLANK);

/** Names each thing that would stay unposted if the session closed now, or gives null for it if there is none. */
export function useUnposted(session: string): Record<'job' | 'list' | 'waiting', string | null> {
  const [{ size, list }] = useJobDrafts();
  const { length } = useWaitingJobs(session);
  return {
    job: size.trim() ? `the job of size ${size.trim()} in the form` : null,
    list: isEmpty(list) ? null : 'the list under "Post many at once"',
    waiting: length > 0 ? formatCount(length, 'waiting job') : null,
  };
}

/** A sentence that warns of these things, or '' if they are all null. */
export function warningOf(...unposted: (string | null)[]): string {
  const things = unposted.filter((thing) => thing !== null);
  return things.length === 0 ? '' : `You have not posted ${things.join(' or ')}. `;
}
