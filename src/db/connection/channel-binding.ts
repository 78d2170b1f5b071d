// Enforces `channel_binding=require`. Channel binding ties a SCRAM login to the TLS connection that carries it, so that
// a man in the middle cannot relay the login to the real server. The driver uses channel binding when the server offers
// it, but cannot be told to refuse other kinds of login.
import type pg from 'pg';

/**
 * Makes the client disconnect, before it sends a password, if the server asks for a login without channel binding.
 *
 * Returns a check to call after the login. The check throws if the server admitted the client without finishing a SCRAM
 * exchange, as `trust` authentication does, because such a server has not proved who it is.
 */
export function requireChannelBinding({ connection }: pg.Client): () => void {
  const bindingError = (): Error =>
    new Error('channel_binding=require is set, but the server offers no SCRAM login with channel binding');
  const disconnect = (): void => void connection.stream.destroy(bindingError());
  let isBound = false;
  connection
    .on('authenticationCleartextPassword', disconnect)
    .on('authenticationMD5Password', disconnect)
    .on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) disconnect();
    })
    .on('authenticationSASLFinal', () => (isBound = true));
  return () => {
    if (!isBound) throw bindingError();
  };
}
