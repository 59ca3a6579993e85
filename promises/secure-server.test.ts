// A robot's keys and pairings, and the requests by which a device gets in. The sample has capitals
// in place of its secrets, which are made here.
import { createHash, randomBytes, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { relative } from 'node:path';
import { connect } from 'node:tls';
import { expect, it } from 'vitest';
import { makeAuthority, makeKey } from '../cli/security/certificates.ts';
import { ask, request, served, upgrade } from '../cli/security/testing.ts';
import { folderWith } from '../cli/testing/harness.ts';
import { filesUnder } from '../cli/workspace/testing/workspace.ts';
import { samplePath, sampleText } from './samples.ts';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');

it('keeps its CA, its devices and its codes, and answers on every route', async () => {
  const [key, token] = [makeKey(), `slt1_0000beef${randomBytes(24).toString('hex')}`];
  const ca = await makeAuthority(key, 'Sultana robot 0000', ['local', 'localhost']);
  const secrets = {
    KEY: key,
    CERTIFICATE: ca,
    TOKEN_HASH: sha256(token),
    CODE_HASH: sha256('ABCD2345'),
    NOW: new Date(),
  };
  const files = filesUnder(samplePath('state'))
    .map((path) => relative(samplePath('state'), path))
    .map((name) => [
      name,
      sampleText(`state/${name}`).replace(/"([A-Z_]+)"/g, (_, word) =>
        JSON.stringify(secrets[word]),
      ),
    ]);
  const { web, tcp } = await served([
    '--secure',
    '--state-dir',
    folderWith(Object.fromEntries(files)),
  ]);
  const origin = web.replace('wss', 'https');

  expect((await request(`${origin}/sultana-ca.crt`, { ca })).sha256).toBe(
    sha256(new X509Certificate(ca).raw),
  );
  expect((await request(`${origin}/trust`, { ca })).status).toBe(200);
  expect(await ask(origin, '/admission', { token }, { ca })).toMatchObject({
    sultana: 1,
    role: 'watch',
    device: 'Tablet',
  });
  const pair = () => ask(origin, '/pair', { code: 'ABCD-2345', device: 'Laptop' }, { ca });
  expect(await pair()).toMatchObject({
    sultana: 1,
    role: 'drive',
    device: 'Laptop',
    token: expect.any(String),
  });
  expect(await pair()).toMatchObject({ sultana: 1, refusal: 'wrong-code' });

  const statuses = await Promise.all([
    upgrade(web, ['sultana'], { ca, headers: { Authorization: `Bearer ${token}` } }),
    upgrade(web, ['sultana.raft.1', `sultana.token.${token}`], { ca }),
    upgrade(`${web}/?token=${token}`, ['sultana'], { ca }),
    upgrade(web, ['sultana'], { ca }),
  ]);
  expect(statuses).toEqual([101, 101, 101, 401]);

  const socket = connect({ host: '127.0.0.1', port: Number(new URL(tcp).port), ca });
  socket.write(`SULTANA/1 ${token}\n`);
  expect(String((await once(socket, 'data'))[0])).toMatch(/^ok\n/);
  socket.destroy();
});
