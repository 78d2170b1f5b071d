import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './processes.js';

/**
 * Makes a private certificate authority with openssl, and has it issue a certificate for `subjectAltName`, such as
 * "DNS:example.test". Returns the options of an https server, and the path of the authority's certificate.
 */
export function issueCertificate(subjectAltName, { days = 2 } = {}) {
  const cwd = temporaryFolder();
  const openssl = (args) => execFileSync('openssl', args.split(' '), { cwd, stdio: 'pipe' });
  const newKey = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes';
  openssl(`req -x509 ${newKey} -subj /CN=authority -keyout ca.key -out ca.pem`);
  openssl(
    `req ${newKey} -subj /CN=server -addext subjectAltName=${subjectAltName} -keyout key.pem -out request.pem`,
  );
  openssl(
    `x509 -req -in request.pem -CA ca.pem -CAkey ca.key -copy_extensions copy -days ${days} -out cert.pem`,
  );
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(cwd, name)));
  return { tls: { key, cert }, authority: join(cwd, 'ca.pem') };
}
