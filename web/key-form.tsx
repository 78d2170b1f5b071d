// The form that asks for an API key after the service has answered 401. If a key is already stored, it must have been
// rejected, and the form says so.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { apiKey, setApiKey } from './api-key.js';
import { Form, TextField } from './components/fields.js';
import { ErrorMessage } from './components/status.js';

export function KeyForm({ onDone }: { onDone: () => void }): VNode {
  const [secret, setSecret] = useState('');
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current!.focus(), []);

  const save = (): void => {
    setApiKey(secret.trim());
    onDone();
  };

  return (
    <Form class="card key-form" onSubmit={save}>
      <h1>This service needs a key</h1>
      <ErrorMessage error={apiKey() ? new Error('The service did not accept that key.') : null} />
      <TextField
        label="API key"
        hint="A secret from API_KEYS or READ_KEYS. It is kept until this tab closes."
        type="password"
        pattern="\s*[!-~]+\s*"
        required
        inputRef={input}
        value={secret}
        onValue={setSecret}
      />
      <button class="primary">Continue</button>
    </Form>
  );
}
