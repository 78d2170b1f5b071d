import type pg from 'pg';

/**
 * The driver binds a login to its TLS channel where the server offers that, but cannot insist on it.
 * This cuts the connection before a password goes out in any other way. The function that it returns
 * throws if the server let the client in without proving itself.
 */
export function insistOnChannelBinding({ connection }: pg.Client): () => void {
  const refusal = (): Error =>
    new Error('channel_binding=require is set, but the server offers no SCRAM login with channel binding');
  const cut = (): void => void connection.stream.destroy(refusal());
  let bound = false;
  connection
    .on('authenticationCleartextPassword', cut)
    .on('authenticationMD5Password', cut)
    .on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) cut();
    })
    .on('authenticationSASLFinal', () => (bound = true));
  return () => {
    if (!bound) throw refusal();
  };
}
