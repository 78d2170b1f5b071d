// The form that adds a whole list of jobs to a session. It can mark the final job as the last, which closes the session.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { api, dataOf, newIdempotencyKey, type Session } from '../api.js';
import { Form } from '../components/fields.js';
import { ListField } from '../components/list-field.js';
import { useReadingQuery } from '../components/reading-options.js';
import { ErrorMessage, Notes, Progress } from '../components/status.js';
import { placeError } from '../field-errors.js';
import { useAction } from '../hooks/action.js';
import { isEmpty, listBody, type ListInput } from '../list-input.js';
import { useJobDrafts, useUnposted, warningOf } from './drafts.js';

export function PostList({ session: { id, status } }: { session: Session }): VNode {
  const [{ list, listKey }, change] = useJobDrafts();
  const unposted = useUnposted(id);
  const reading = useReadingQuery();
  const { run, busy, error } = useAction([list, JSON.stringify(reading)]);
  const errors = placeError(error, ['jobs']);
  const [notes, setNotes] = useState<string[]>([]);

  // The form opens to show a list that was kept, or a file that is dropped on the window, and then stays open.
  const isNeeded = useRef(false);
  isNeeded.current ||= !isEmpty(list);

  function setList(given: ListInput): void {
    change({ list: given, listKey: newIdempotencyKey() });
    setNotes([]);
  }

  async function post(last: boolean): Promise<void> {
    const warning = warningOf(unposted.job);
    if (last && warning && !confirm(`${warning}Close the session with this list all the same?`)) return;
    const params = {
      path: { id },
      query: { ...reading, wait: 0, last },
      header: { 'idempotency-key': listKey },
    };
    const reply = await dataOf(api.POST('/v1/sessions/{id}/jobs/batch', { params, ...listBody(list) }));
    setList('');
    setNotes(reply.notes);
  }

  const isClosed = status === 'closed' && !busy;
  // A list must not overtake the jobs that were entered before it.
  const cannotPost = isEmpty(list) || isClosed || unposted.waiting !== null;
  return (
    <>
      {!(isClosed && isEmpty(list)) && (
        <div class="card">
          <details open={isNeeded.current}>
            <summary>Post many at once</summary>
            <Form class="stack" onSubmit={(button) => run(() => post(button === 'last'))}>
              {isClosed && (
                <p class="notes">The session is closed. Your list is kept here, so that you can copy it.</p>
              )}
              <ListField value={list} onValue={setList} error={errors.jobs} rows={5} readOnly={busy} />
              {busy && <Progress>Posting…</Progress>}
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
      <Notes notes={notes} />
    </>
  );
}
