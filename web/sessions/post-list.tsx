// The form that adds a whole list of jobs to a session. It can mark the final job as the last, which closes the session.
//
// Posting moves the list into the outbox, and the form shows it from there until the service has stored it. So a list
// that is refused can be edited, and keeps its place among the user's other changes.
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatCount } from '../../src/number-format.js';
import { Form } from '../components/fields.js';
import { ListField } from '../components/list-field.js';
import { useReadingQuery } from '../components/reading-options.js';
import { ErrorMessage, Notes, Progress } from '../components/status.js';
import { placeError } from '../field-errors.js';
import { isEmpty, type ListInput } from '../list-input.js';
import type { Change } from './changes.js';
import { useJobDrafts, useUnposted, warningOf } from './drafts.js';
import { amend, enqueue, errorOf, listNotesOf, retry, useWaiting, type Waiting } from './outbox.js';

const isList = (entry: Waiting): entry is Waiting<Change & { kind: 'list' }> => entry.change.kind === 'list';

export function PostList({ id, isOpen }: { id: string; isOpen: boolean }): VNode {
  const [drafts, changeDrafts] = useJobDrafts();
  const unposted = useUnposted();
  const reading = useReadingQuery();
  const waiting = useWaiting(id);
  const posted = waiting.find(isList);
  const list = posted ? posted.change.list : drafts.list;
  const busy = posted !== undefined && !posted.refusal;
  const errors = placeError(posted ? errorOf(posted) : null, ['jobs']);

  // The form opens to show a list that was kept, or a file that is dropped on the window, and then stays open.
  const isNeeded = useRef(false);
  isNeeded.current ||= !isEmpty(list);

  function setList(given: ListInput): void {
    if (posted) amend(posted, { ...posted.change, list: given });
    else changeDrafts({ list: given });
  }

  function post(last: boolean): void {
    const behind = posted
      ? waiting.slice(waiting.indexOf(posted)).filter((each) => each.change.kind === 'job')
      : [];
    const warning = warningOf(
      unposted.job,
      behind.length > 0 ? `${formatCount(behind.length, 'job')} behind this list` : null,
    );
    if (last && warning && !confirm(`${warning}Close the session with this list all the same?`)) return;
    const change: Change = { kind: 'list', list, reading, last };
    changeDrafts({ list: '' });
    if (posted) retry(posted, change);
    else enqueue(id, change);
  }

  const isClosed = !isOpen && !busy;
  const cannotPost = isEmpty(list) || !isOpen || busy;
  return (
    <>
      {!(isClosed && isEmpty(list)) && (
        <div class="card">
          <details open={isNeeded.current}>
            <summary>Post many at once</summary>
            <Form class="stack" onSubmit={(button) => post(button === 'last')}>
              {isClosed && (
                <p class="notes">
                  The session takes no more jobs. Your list is kept here, so that you can copy it.
                </p>
              )}
              <ListField value={list} onValue={setList} error={errors.jobs} rows={5} readOnly={busy} />
              {busy &&
                (posted === waiting[0] ? (
                  <Progress>Posting…</Progress>
                ) : (
                  <small>
                    The list waits for your earlier changes. To edit it, remove it from "Waiting to be sent".
                  </small>
                ))}
              <ErrorMessage message={errors.other} />
              <div class="buttons">
                <button disabled={cannotPost}>Post all</button>
                <button name="last" disabled={cannotPost}>
                  Post and close
                </button>
              </div>
            </Form>
          </details>
        </div>
      )}
      {isEmpty(list) && <Notes notes={listNotesOf(id)} />}
    </>
  );
}
