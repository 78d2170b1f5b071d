// The form that asks for an API key after the service has answered 401. If a key is already stored, it must have been
// rejected, and the form says so.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { apiKey, setApiKey } from './api-key.js';
import { Form, TextField } from './components/fields.js';

export function KeyForm({ onDone }: { onDone: () => void }): VNode {
  const [secret, setSecret] = useState('');
  const [error, setError] = useState(apiKey() ? 'The service did not accept that key.' : undefined);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current!.focus(), []);

  const save = (): void => {
    // A header cannot carry any other characters.
    if (!/^[!-~]+$/.test(secret.trim()))
      return setError('Enter a key. It has only ASCII characters, and no spaces.');
    setApiKey(secret.trim());
    onDone();
  };
  const edit = (typed: string): void => {
    setSecret(typed);
    setError(undefined);
  };

  return (
    <Form class="card key-form" onSubmit={save}>
      <h1>This service needs a key</h1>
      <TextField
        label="API key"
        hint="A secret from API_KEYS or READ_KEYS. It is kept until this tab closes."
        type="password"
        inputRef={input}
        value={secret}
        error={error}
        onValue={edit}
      />
      <button class="primary">Continue</button>
    </Form>
  );
}
