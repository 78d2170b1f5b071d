import type pg from 'pg';

/**
 * The driver binds a login to its TLS channel where the server offers that, but cannot insist on it.
 * This cuts the connection before a password goes out in any other way. The function that it returns
 * throws if the server let the client in without proving itself.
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
