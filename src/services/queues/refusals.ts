// The errors that the routes of queues return to clients. Each has a stable code, and says what to do next.
import { noteOnNames } from '../../lists/notes.js';
import { quote, Refusal } from '../../refusal.js';

export const queueNotFound = (id: string, extensions?: Refusal['extensions']): Refusal =>
  new Refusal(
    'queue_not_found',
    `There is no queue ${quote(id)}. Use the id that POST /v1/queues returned.`,
    extensions,
  );

export const queueRunning = (): Refusal =>
  new Refusal('queue_running', 'The round is still running. It has a result once every job has one.');

export const queueFull = (leases: number, joins: number): Refusal =>
  new Refusal(
    'queue_full',
    `After ${leases} leases and ${joins} joins, the queue takes no more. Delete it to start afresh.`,
  );

/** The error for a request whose job names differ from those in the existing queue of its suite and build. */
export function listDiffers(id: string, added: string[], missing: string[]): Refusal {
  const sentences = [
    'This suite and build already have a queue, with other names.',
    ...noteOnNames(added, 'name', (counted) => `This list adds ${counted}`),
    ...noteOnNames(missing, 'name', (counted) => `This list lacks ${counted}`),
    `Send the same list from every worker, or give another list a suite of its own. DELETE /v1/queues/${id} starts afresh.`,
  ];
  return new Refusal('list_differs', sentences.join(' '));
}
