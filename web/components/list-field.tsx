// The "Job list" field. The user can type or paste a list, choose a file, or drop a file anywhere on the window. A file
// is shown by its name and size in place of the text area. The service parses the list, not the page.
import type { VNode } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { formatCount } from '../../src/number-format.js';
import { useWindowEvent } from '../hooks/window-event.js';

/**
 * Typed or pasted text, or a file. A file's bytes are sent unchanged, so that the service can detect their encoding.
 */
export type ListInput = string | File;

/** In characters. A longer paste is treated as a file. Raising it lets in text that makes the text area very slow. */
const MAX_PASTED_LENGTH = 200_000;

export function ListField(props: {
  value: ListInput;
  onValue: (list: ListInput) => void;
  rows: number;
}): VNode {
  const { value, onValue, rows } = props;
  const id = useId();
  const picker = useRef<HTMLInputElement>(null);
  const [isDragging, setDragging] = useState(false);

  // Copy the file into memory. A browser refuses to send a file that has changed on disk since it was chosen, as a test
  // report does on every run.
  const loadFile = (file: File): void =>
    void file.arrayBuffer().then(
      (bytes) => onValue(new File([bytes], file.name)),
      () => onValue(file),
    );

  // Accept a drop anywhere in the window. If a drop missed the field, the browser would leave the page to open the
  // file.
  useWindowEvent<DragEvent>('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(true);
  });
  // `relatedTarget` is null when the drag leaves the window, rather than moving from one element to another.
  useWindowEvent<DragEvent>('dragleave', (event) => event.relatedTarget ?? setDragging(false));
  useWindowEvent<DragEvent>('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    setDragging(false);
    if (!file) return;
    event.preventDefault();
    loadFile(file);
  });

  const paste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData('text') ?? '';
    if (text.length <= MAX_PASTED_LENGTH) return;
    event.preventDefault();
    onValue(new File([text], 'Pasted list'));
  };
  const pick = (input: HTMLInputElement): void => {
    if (input.files?.[0]) loadFile(input.files[0]);
    // Otherwise, choosing the same file again would fire no change event.
    input.value = '';
  };

  return (
    <div class={isDragging ? 'field dragging' : 'field'}>
      <div class="spread">
        <label for={id}>Job list</label>
        <button type="button" class="link" onClick={() => picker.current!.click()}>
          Choose a file
        </button>
      </div>
      <input type="file" hidden ref={picker} onChange={(event) => pick(event.currentTarget)} />
      {typeof value === 'string' ? (
        <textarea
          id={id}
          rows={rows}
          wrap="off"
          spellcheck={false}
          placeholder={'name,size\nlint,2\nunit,3.5'}
          value={value}
          onPaste={paste}
          onInput={(event) => onValue(event.currentTarget.value)}
        />
      ) : (
        <div class="file spread">
          <span>
            {value.name} <small>{formatCount(value.size, 'byte')}</small>
          </span>
          <button type="button" class="link" onClick={() => onValue('')}>
            Remove
          </button>
        </div>
      )}
      <small>Paste or drop CSV, JSON, JUnit XML or a test runner's timings.</small>
    </div>
  );
}
