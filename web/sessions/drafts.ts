// What the user has typed into a session's forms and not yet posted.
import { quote } from '../../src/refusal.js';
import { useDrafts, type ViewState } from '../hooks/view-state.js';
import { isEmpty, type ListInput } from '../list-input.js';

const BLANK = {
  size: '',
  name: '',
  /** The machine to pin the job to, or '' to let the policy choose. */
  machine: '',
  list: '' as ListInput,
};

export const useJobDrafts = (): ViewState<typeof BLANK> => useDrafts(BLANK);

/** Names each thing that would stay unposted if the session closed now, or gives null for it if there is none. */
export function useUnposted(): Record<'job' | 'list', string | null> {
  const [{ size, name, list }] = useJobDrafts();
  const job = [name.trim() && quote(name), size.trim() && `of size ${size.trim()}`].filter(Boolean).join(' ');
  return {
    job: job ? `the job ${job}` : null,
    list: isEmpty(list) ? null : 'the list under "Post many at once"',
  };
}

/** A sentence that warns of these things, or '' if they are all null. */
export function warningOf(...unposted: (string | null)[]): string {
  const things = unposted.filter((thing) => thing !== null);
  return things.length === 0 ? '' : `You have not posted ${things.join(' or ')}. `;
}
