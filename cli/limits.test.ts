// Limits of the disk and of a server that no other test passes.
import { expect, it } from 'vitest';
import { lower } from '../testing/limits.ts';
import { LIMITS } from '../worker/formats/limits.ts';
import { walk } from './host/walk.ts';
import { served, upgrade } from './security/testing.ts';
import { folderWith, sultana } from './testing/harness.ts';
import { WORKSPACE_LIMITS } from './workspace/limits.ts';

const nested = (top) =>
  folderWith(
    Object.fromEntries([1, 2, 3, 4].map((depth) => [`${top}/${'a/'.repeat(depth)}x`, ''])),
  );

it('ends a search on disk at its limit of entries', async () => {
  const root = nested('.');
  expect(await walk(root)).toHaveLength(4);
  lower(LIMITS, 'searchEntries', 50_000, 5);
  expect(await walk(root)).toHaveLength(2);
});

it('refuses a workspace past its limit of entries', async () => {
  lower(WORKSPACE_LIMITS, 'entries', 1_000_000, 5);
  expect((await sultana('setup', nested('src'))).stderr).toContain('or 5 entries');
});

it('gives a device 32 links, and 48 characters of its name', async () => {
  const { state, web } = await served(['--secure']);
  const { token, ca } = state.credentials('x'.repeat(49));
  expect(state.pairings.devices()[0].name).toHaveLength(48);
  const statuses = [];
  for (let i = 0; i < 33; i++)
    statuses.push(await upgrade(`${web}/?token=${token}`, ['sultana'], { ca }));
  expect(statuses.slice(31)).toEqual([101, 429]);
});
