// The "Job list" field. The user can type or paste a list, choose a file, or drop a file anywhere on the window. A file
// is shown by its name and size in place of the text area. The service parses the list, not the page.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../src/limits.js';
import { formatCount } from '../../src/number-format.js';
import { FieldError, LABELS, suggestsOption } from '../field-errors.js';
import { useAction } from '../hooks/action.js';
import { useWindowEvent } from '../hooks/window-event.js';
import { listFileOf, type ListInput } from '../list-input.js';
import { Field } from './fields.js';
import { ReadingOptions } from './reading-options.js';

/** In characters. Longer text is treated as a file. Raising it lets in text that makes the text area very slow. */
const MAX_TEXT_LENGTH = 200_000;

interface Props {
  value: ListInput;
  onValue: (list: ListInput) => void;
  error?: string;
  rows: number;
  readOnly?: boolean;
}

export function ListField({ value, onValue, error, rows, readOnly }: Props): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const reading = useAction([value]);

  // The file is copied, since a browser refuses to send one that has changed on disk, as a test report does on every run.
  const loadFile = (file: File): void =>
    reading.run(async () => {
      if (readOnly) return;
      if (file.size > LIMITS.listBytes)
        throw new FieldError('jobs', `“${file.name}” is larger than ${LIMITS.listBytes / 2 ** 20} MiB.`);
      const content = await file.arrayBuffer().catch(() => {
        throw new FieldError('jobs', `“${file.name}” cannot be read. It may be a folder.`);
      });
      onValue(listFileOf(file.name, new Uint8Array(content)));
    });
  const isDragging = useDroppedFiles(loadFile);

  const setText = (text: string): void =>
    onValue(text.length > MAX_TEXT_LENGTH ? listFileOf('Pasted list', new TextEncoder().encode(text)) : text);
  // A long paste is caught before the text area lays it out. It replaces only what is selected, as any paste does.
  const paste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (readOnly || pasted.length <= MAX_TEXT_LENGTH) return;
    event.preventDefault();
    const { value: text, selectionStart, selectionEnd } = event.target as HTMLTextAreaElement;
    setText(text.slice(0, selectionStart) + pasted + text.slice(selectionEnd));
  };
  const pick = (input: HTMLInputElement): void => {
    if (input.files?.[0]) loadFile(input.files[0]);
    // Otherwise, choosing the same file again would fire no change event.
    input.value = '';
  };

  const chooseButton = (
    <button type="button" class="link" disabled={readOnly} onClick={() => picker.current!.click()}>
      Choose a file
    </button>
  );
  return (
    <div class={isDragging ? 'list-field dragging' : 'list-field'}>
      <input type="file" hidden ref={picker} onChange={(event) => pick(event.currentTarget)} />
      <Field
        label={LABELS.jobs}
        hint="Paste or drop CSV, JSON, JUnit XML or a test runner's timings."
        error={reading.error?.message ?? error}
        aside={chooseButton}
      >
        {(labelling) =>
          typeof value === 'string' ? (
            <textarea
              rows={rows}
              wrap="off"
              spellcheck={false}
              placeholder={'name,size\nlint,2\nunit,3.5'}
              readOnly={readOnly}
              value={value}
              onPaste={paste}
              onInput={(event) => setText(event.currentTarget.value)}
              {...labelling}
            />
          ) : (
            <div class="file spread">
              <span>
                {value.name} <small>{formatCount(value.size, 'byte')}</small>
              </span>
              <button type="button" class="link" disabled={readOnly} onClick={() => onValue('')}>
                Remove
              </button>
            </div>
          )
        }
      </Field>
      <ReadingOptions isSuggested={suggestsOption(error)} />
    </div>
  );
}

/**
 * Accepts a file that is dropped anywhere in the window, and returns whether one is being dragged. If a drop missed the
 * field, the browser would leave the page to open the file.
 */
function useDroppedFiles(onFile: (file: File) => void): boolean {
  const [isDragging, setDragging] = useState(false);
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
    onFile(file);
  });
  return isDragging;
}
