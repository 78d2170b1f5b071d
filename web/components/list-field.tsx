import type { VNode } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { formatCount } from '../../src/number-format.js';
import { useWindowEvent } from '../hooks/window-event.js';

/** Pasted text, or a file whose bytes go to the service as they are, in whatever encoding. */
export type ListInput = string | File;

/** A text area slows to a crawl on more. */
const MAX_PASTED_LENGTH = 200_000;

export function ListField(props: { value: ListInput; onValue: (list: ListInput) => void; rows: number }): VNode {
  const { value, onValue, rows } = props;
  const id = useId();
  const picker = useRef<HTMLInputElement>(null);
  const [isDragging, setDragging] = useState(false);

  // A copy in memory can still be sent after a test run has rewritten the file.
  const loadFile = (file: File): void =>
    void file.arrayBuffer().then(
      (bytes) => onValue(new File([bytes], file.name)),
      () => onValue(file),
    );

  // The whole window takes a drop, as a near miss would otherwise leave the page.
  useWindowEvent<DragEvent>('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(true);
  });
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
