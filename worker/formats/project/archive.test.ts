import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { SourceError } from '../problem.ts';
import { readProject, unzipProject, zipProject } from './archive.ts';
import { bytesOf, INDEX_FILE, PROJECT_LIMITS, projectName } from './project.ts';

const INDEX = '{ "sultanaProject": 1, "name": "Quarry" }';
const TOKEN = `slt1_${'ab'.repeat(28)}`;

const blobs = (files) =>
  new Map(Object.entries(files).map(([path, content]) => [path, new Blob([content as string])]));
const texts = async (files) =>
  Object.fromEntries(
    await Promise.all([...files].map(async ([path, blob]) => [path, await blob.text()])),
  );
/** Packed by fflate, as another program would. */
const zipOf = (files: Record<string, string | Uint8Array>) =>
  new Blob([
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([path, content]) => [
          path,
          typeof content === 'string' ? strToU8(content) : content,
        ]),
      ),
    ),
  ]);
const open = async (files) => (await unzipProject(zipOf(files), 'p.zip'))!;
const member = (path, size = 0) => ({
  path,
  size,
  open: async () => new Blob([path === INDEX_FILE ? INDEX : '']),
});

it('writes a zip that another reader unpacks, and reads it back with its checkpoints', async () => {
  const about = { kind: 'ballbot', robot: 'Meerkat', iteration: 3, iterations: 9, savedAt: 1.7e12 };
  // Longer than one piece of the stream.
  const large = new Uint8Array(5_000_000).map((_, i) => i % 251);
  const checkpoints = [{ ...about, checkpoint: new Blob([large]), looks: new Blob(['looks']) }];
  const files = { 'world/Ölweg.xml': '<raisim/>', 'notes.md': '' };
  const zip = await zipProject({ name: '<b>"Öl"</b>', files: blobs(files), checkpoints });

  const unpacked = unzipSync(await bytesOf(zip));
  expect(Object.keys(unpacked)).toEqual([
    INDEX_FILE,
    ...Object.keys(files),
    'checkpoints/1/checkpoint.bin',
    'checkpoints/1/looks.bin',
  ]);
  for (const again of [zip, zipOf(unpacked)]) {
    const read = (await unzipProject(again, 'p.zip'))!;
    expect(read).toMatchObject({ name: '<b>"Öl"</b>', checkpoints: [about] });
    expect(await texts(read.files)).toEqual(files);
    expect(Buffer.compare(await bytesOf(read.checkpoints[0].checkpoint), large)).toBe(0);
    expect(await read.checkpoints[0].looks!.text()).toBe('looks');
  }
});

it('leaves a pairing token out, wherever it was typed', async () => {
  const files = blobs({
    'profiles/profiles.json': `[{ "address": "wss://rover/${TOKEN}" }]`,
    [`profiles/${TOKEN}.yaml`]: `# ${TOKEN}`,
    'world/w.xml': `<box name="${TOKEN}"/>`,
  });
  const zip = await zipProject({ name: TOKEN, files, checkpoints: [] });
  // Nothing in it is compressed.
  expect(await zip.text()).toContain('wss://rover/');
  expect(await zip.text()).not.toContain('abab');
});

describe('a project that was unpacked and packed again', () => {
  it('is read from a folder of its own, among what macOS leaves', async () => {
    const read = await open({
      'Quarry/sultana-project.json': INDEX,
      'Quarry/world/w.xml': 'w',
      'Quarry/.DS_Store': 'x',
      '__MACOSX/Quarry/._sultana-project.json': 'x',
    });
    expect(await texts(read.files)).toEqual({ 'world/w.xml': 'w' });
  });

  it('is read with backslashes, other letter case, UTF-16 and CRLF', async () => {
    const index = Buffer.from(`\uFEFF${INDEX.replaceAll(', ', ',\r\n\t')}`, 'utf16le');
    const read = await open({
      'Q\\Sultana-Project.JSON': index,
      'Q\\world\\w.xml': 'w',
      'Q\\Thumbs.db': 'x',
    });
    expect([read.name, await texts(read.files)]).toEqual(['Quarry', { 'world/w.xml': 'w' }]);
  });
});

it('takes no other zip for a project', async () => {
  expect(await unzipProject(zipOf({ 'robot.urdf': '<robot/>' }), 'p.zip')).toBeUndefined();
  expect(await unzipProject(new Blob(['no zip']), 'p.zip')).toBeUndefined();
});

it.each([
  [{ [INDEX_FILE]: '{ "sultanaProject": 2, "name": [] }' }, /p\.zip: a newer Sultana.*format 2/],
  [
    { [INDEX_FILE]: '{\n"sultanaProject": 1,\n"name": 7 }' },
    /sultana-project\.json:3:1: name is 7/,
  ],
  [{ [INDEX_FILE]: INDEX, '../evil.xml': '' }, /"\.\.\/evil\.xml" leads out/],
  [{ [INDEX_FILE]: INDEX, 'C:\\evil.xml': '' }, /leads out/],
  [{ [INDEX_FILE]: INDEX, '/etc/evil': '' }, /leads out/],
  [{ [`a/${INDEX_FILE}`]: INDEX, [`b/${INDEX_FILE}`]: INDEX }, /several projects/],
  [{ [INDEX_FILE]: INDEX + ' '.repeat(2 ** 21 + 1 - INDEX.length) }, /at most 2 MB/],
])('refuses a faulty zip, and says why (%#)', async (files, cause) => {
  await expect(open(files)).rejects.toThrow(cause);
});

it('takes a project at each limit, and refuses one just past it', async () => {
  const { files, bytes, pathCharacters, nameCharacters } = PROJECT_LIMITS;
  const cases = (past: number) => [
    Array.from({ length: files - 1 + past }, (_, i) => member(`${i}`)),
    [member('large', bytes + past)],
    [member('x'.repeat(pathCharacters + past))],
  ];
  const read = (members) => readProject([member(INDEX_FILE), ...members], 'p.zip');
  for (const members of cases(0)) expect((await read(members)).files.size).toBe(members.length);
  for (const members of cases(1)) await expect(read(members)).rejects.toThrow('over the limit of');
  expect(projectName('x'.repeat(nameCharacters + 1))).toHaveLength(nameCharacters);
});

it('refuses a bomb before unpacking it', async () => {
  const zip = await bytesOf(zipOf({ [INDEX_FILE]: INDEX, bomb: '0' }));
  const view = new DataView(zip.buffer);
  view.setUint32(Buffer.from(zip).lastIndexOf('PK\x01\x02') + 24, 2 ** 25, true);
  await expect(unzipProject(new Blob([zip]), 'p.zip')).rejects.toThrow('200 times its own size');
});

it('never gives other contents for a damaged zip', async () => {
  const files = { 'world/w.xml': '<raisim>'.repeat(20) };
  const ours = await zipProject({ name: 'Quarry', files: blobs(files), checkpoints: [] });
  const zips = [await bytesOf(ours), await bytesOf(zipOf({ [INDEX_FILE]: INDEX, ...files }))];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...zips),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      async (zip, at, bits) => {
        const damaged = zip.slice();
        damaged[at % zip.length] ^= bits;
        const read = await unzipProject(new Blob([damaged]), 'p.zip').catch((error) => {
          expect(error).toBeInstanceOf(SourceError);
        });
        for (const content of read?.files.values() ?? [])
          expect(await content.text()).toBe(files['world/w.xml']);
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});
