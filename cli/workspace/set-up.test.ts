import { chmodSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { folderWith, sultana, sultanaJson } from '../testing/harness.ts';
import { buildOrder } from './order.ts';
import { execute, filesUnder, needing, packageXml, snapshot } from './testing/workspace.ts';

const setUp = (files) => sultanaJson('setup', folderWith(files));
const names = ({ packages }) => packages.map(({ name }) => name);
const needs = (...others) =>
  others.map((name) => `raisin_find_package(${name} REQUIRED)`).join('\n');

/** The message of a refusal, which must have changed nothing. */
async function refusal(files) {
  const root = folderWith(files);
  const before = snapshot(root);
  const { code, stderr } = await sultana('setup', root);
  expect(code).toBe(1);
  expect(snapshot(root)).toEqual(before);
  return stderr.replaceAll(`${root}/`, '');
}

describe('packages', () => {
  it('are ordered by the calls that CMake would make', async () => {
    const root = folderWith({
      'src/a/CMakeLists.txt':
        'Raisin_Find_Package (\n  # why\n  "c" REQUIRED)\nraisin_find_package(Eigen3)',
      'src/a/test/CMakeLists.txt': '',
      'src/repo/b/CMakeLists.txt': `# ${needs('a')}\n#[[\n${needs('a')}\n]]\nmessage("${needs('a')}")`,
      'src/repo/c/CMakeLists.txt': needs('b'),
      'src/.hidden/CMakeLists.txt': '',
    });
    const { stdout } = await sultana('setup', root);
    expect(stdout).toMatch(/^Packages +b, c, a\n.*Files +2 written, 0 removed, 0 unchanged\n$/s);
    expect(readFileSync(join(root, 'CMakeLists.txt'), 'utf8').match(/^add_sub.*/gm)).toEqual(
      ['src/repo/b', 'src/repo/c', 'src/a'].map((path) => `add_subdirectory(${path})`),
    );
  });

  it('follow their dependencies in any graph without a cycle, however long', () => {
    const graph = (edges) =>
      edges.map((to, i) => ({ name: `p${i}`, dependencies: to.map((j) => ({ name: `p${j}` })) }));
    fc.assert(
      fc.property(fc.array(fc.array(fc.nat(8))), (steps) => {
        const order = buildOrder(graph(steps.map((to, i) => to.map((step) => i + 1 + step))));
        expect(order).toHaveLength(steps.length);
        order.forEach(({ dependencies }, i) => {
          const later = order.slice(i).map(({ name }) => name);
          for (const { name } of dependencies) expect(later).not.toContain(name);
        });
      }),
      { seed: 1 },
    );
    const chain = graph(Array.from({ length: 20_000 }, (_, i) => [i + 1]));
    expect(buildOrder(chain)[0].name).toBe('p19999');
  });

  it('may be ROS 2 packages, which package.xml names and orders', async () => {
    const { packages, types, ignored } = await setUp({
      'src/folder/package.xml': packageXml(
        'driver',
        `<exec_depend>tools</exec_depend><!-- <depend>driver</depend> -->
        <depend condition="$ROS_VERSION == 1">driver</depend>
        <depend condition="($ROS_VERSION != 1) and $ROS_DISTRO == jazzy">std_srvs</depend>`,
      ),
      'src/folder/CMakeLists.txt': 'find_package(ament_cmake REQUIRED)',
      'src/folder/action/Dock.action': '---\n---\n',
      'src/tools/package.xml': packageXml('tools'),
      'src/old/COLCON_IGNORE': '',
      'src/old/driver/package.xml': 'broken',
    });
    expect(packages).toEqual([
      { name: 'tools', path: 'src/tools', build: 'none', dependencies: [] },
      { name: 'driver', path: 'src/folder', build: 'ament', dependencies: ['tools'] },
    ]);
    expect(ignored).toEqual(['src/old']);
    expect(types).toEqual([
      'builtin_interfaces/msg/Time',
      'driver/action/Dock',
      'std_srvs/srv/Empty',
      'std_srvs/srv/SetBool',
      'std_srvs/srv/Trigger',
      'unique_identifier_msgs/msg/UUID',
    ]);
  });

  it('are left out by RAISIN_IGNORE, with their types and files', async () => {
    const summary = await setUp({
      RAISIN_IGNORE: '# Not today\n a # broken\ngroup\nsrc/two/b/\nros_name\nshared\ntypo\n',
      'src/a/CMakeLists.txt': 'broken(',
      'src/a/msg/A.msg': 'broken',
      'src/a/config/a.yaml': '',
      'src/group/c/CMakeLists.txt': '',
      'src/one/b/CMakeLists.txt': needs('a'),
      'src/two/b/CMakeLists.txt': '',
      'src/d/package.xml': packageXml('ros_name'),
      'messages/shared/msg/B.msg': '',
    });
    expect(summary).toMatchObject({
      ignored: ['src/a', 'src/d', 'src/group', 'src/two/b'],
      written: ['CMakeLists.txt', 'release.txt'],
      warnings: [expect.stringContaining('RAISIN_IGNORE:7: nothing is called "typo"')],
    });
    expect(names(summary)).toEqual(['b']);
  });

  it('are found through links, once', async () => {
    const outer = folderWith({ 'ws/src/a/CMakeLists.txt': '', 'other/b/CMakeLists.txt': '' });
    symlinkSync('../../other', join(outer, 'ws/src/linked'));
    symlinkSync('../../other', join(outer, 'ws/src/twice'));
    symlinkSync('..', join(outer, 'ws/src/loop'));
    expect(names(await sultanaJson('setup', join(outer, 'ws')))).toEqual(['a', 'b']);
  });

  it('warn of what would be missed in silence', async () => {
    const { warnings } = await setUp({
      'src/a/CMakeLists.txt': needs('${OTHER}'),
      'src/a/msg/A.idl': '',
      'src/b/cmakelists.txt': '',
    });
    expect(warnings.join('\n')).toMatch(
      /:1: .* is a variable.*\n.*Name it CMakeLists.txt.\n.*A.idl: no code/,
    );
  });
});

it.each([
  ['a mark and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('reads files saved with %s like clean ones', async (_, save) => {
  const files = {
    RAISIN_IGNORE: 'c\nd\n',
    'src/a/CMakeLists.txt': `${needs('b')}\n`,
    'src/b/package.xml': packageXml('b'),
    'src/b/srv/Go.SRV': 'string name "é"\n---\n',
    'src/c/CMakeLists.txt': '',
    'src/d/CMakeLists.txt': '',
  };
  const [clean, saved] = [(text) => text, save].map((write) =>
    folderWith(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [path, write(text)])),
    ),
  );
  const record = (root) => readFileSync(join(root, '.sultana-setup.json'), 'utf8');
  expect(await sultanaJson('setup', saved)).toEqual(await sultanaJson('setup', clean));
  expect(record(saved)).toBe(record(clean));
  expect(record(clean)).toContain('generated/b/srv/go.hpp');
});

it('generates shared definitions, the standard types that they use, and no others', async () => {
  const { written } = await setUp({
    'messages/a/msg/IMUData.msg': 'std_msgs/Header header\nb/Level level',
    'message/b/msg/Level.msg': 'uint8 level',
    'message/b/msg/._Level.msg': '\0',
    'messages/b/msg/Level.msg': 'uint8 level # the same',
  });
  const stems = [
    'sultana_cdr',
    'a/msg/imu_data',
    'b/msg/level',
    'builtin_interfaces/msg/time',
    'std_msgs/msg/header',
  ];
  expect(written.slice(2)).toEqual(
    stems.flatMap((stem) => [`generated/${stem}.ts`, `generated/${stem}.hpp`]),
  );
});

it('copies config, resource and scripts, byte for byte and with their modes', async () => {
  const root = folderWith({
    'src/repo/a/CMakeLists.txt': '',
    'src/repo/a/config/deep/gains.yaml': 'kp: 1\r\n',
    'src/repo/a/resource/mesh.bin': Uint8Array.of(0, 255),
    'src/repo/a/scripts/run.sh': '',
  });
  symlinkSync('deep/gains.yaml', join(root, 'src/repo/a/config/linked.yaml'));
  symlinkSync('nowhere', join(root, 'src/repo/a/config/broken'));
  symlinkSync('../../../../install', join(root, 'src/repo/a/resource/installed'));
  await sultanaJson('setup', root);
  chmodSync(join(root, 'src/repo/a/scripts/run.sh'), 0o755);
  expect(await sultanaJson('setup', root)).toMatchObject({
    written: ['install/scripts/a/scripts/run.sh'],
    warnings: [expect.stringContaining('broken: this is a broken link')],
  });
  const install = join(root, 'install');
  expect(
    filesUnder(install).map((path) => [relative(install, path), readFileSync(path, 'latin1')]),
  ).toEqual([
    ['config/a/config/deep/gains.yaml', 'kp: 1\r\n'],
    ['config/a/config/linked.yaml', 'kp: 1\r\n'],
    ['resource/a/resource/mesh.bin', '\0\xff'],
    ['scripts/a/scripts/run.sh', ''],
  ]);
  expect(statSync(join(install, 'scripts/a/scripts/run.sh')).mode & 0o100).toBe(0o100);
});

it(...needing(['git'], 'release.txt has the commit that Git reports'), async () => {
  const root = folderWith({ 'src/loose/a/CMakeLists.txt': '' });
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  const git = (path, ...args) =>
    execute('git', [
      '-C',
      join(root, path),
      ...settings.flatMap((one) => ['-c', one]),
      ...args,
    ]).trim();
  for (const path of [
    'src/detached',
    'src/loose',
    'src/loose/a/vendor',
    'src/packed one',
    'src/unborn',
  ]) {
    mkdirSync(join(root, path), { recursive: true });
    git(path, 'init');
    if (path !== 'src/unborn') git(path, 'commit', '--allow-empty', '-m', path);
  }
  git('src/detached', 'checkout', '--detach');
  git('src/packed one', 'pack-refs', '--all');
  git('src/packed one', 'worktree', 'add', '../tree');
  git('src/tree', 'commit', '--allow-empty', '-m', 'more');

  await sultanaJson('setup', root);
  const paths = ['src/detached', 'src/loose', 'src/loose/a/vendor', 'src/packed one', 'src/tree'];
  expect(readFileSync(join(root, 'release.txt'), 'utf8').trim().split('\n').slice(1)).toEqual([
    ...paths.map((path) => `${path} ${git(path, 'rev-parse', 'HEAD')}`),
    'src/unborn none',
  ]);
});

describe('refuses, and writes nothing for', () => {
  it.each([
    [
      'a cycle',
      {
        'src/a/CMakeLists.txt': needs('b'),
        'src/b/CMakeLists.txt': needs('c'),
        'src/c/package.xml': packageXml('c', '<depend>d</depend>'),
        'src/d/CMakeLists.txt': `\n${needs('b')}`,
      },
      'src/d/CMakeLists.txt:2: the dependencies form a cycle: b -> c -> d -> b.',
    ],
    [
      'one name twice',
      { 'src/x/a/CMakeLists.txt': '', 'src/y/package.xml': packageXml('a') },
      'two packages are called "a": "src/x/a" and "src/y"',
    ],
    [
      'missing types',
      { 'messages/a/srv/A.srv': 'int8 x\n---\nb/Gone[] gone\nLost lost' },
      /A.srv:3: the field "gone" of a\/srv\/A has the type b\/msg\/Gone, which is not defined.*Also missing: a\/msg\/Lost/,
    ],
    [
      'a type inside itself',
      { 'messages/a/msg/A.msg': 'B b', 'messages/a/msg/B.msg': 'A[] a' },
      'contains itself',
    ],
    [
      'a bad definition',
      { 'messages/a/msg/A.msg': '\ndouble x' },
      'A.msg:2: "double" is not a type',
    ],
    ['a lower-case type', { 'messages/a/msg/class.msg': '' }, '"class" cannot name a type'],
    [
      'a package that code cannot name',
      { 'messages/a-b/msg/A.msg': '' },
      '"a-b/msg/A" is not a type name',
    ],
    [
      'two types with one file name',
      { 'messages/a/msg/IMUData.msg': '', 'message/a/msg/ImuData.msg': '' },
      'would both be generated as a/msg/imu_data',
    ],
    [
      'two definitions of a type',
      { 'messages/a/msg/A.msg': '', 'message/a/msg/A.msg': 'int8 x' },
      'message/a/msg/A.msg: a/msg/A is defined differently in "messages/a/msg/A.msg"',
    ],
    [
      'a path for a name',
      { 'src/a/package.xml': packageXml('../x') },
      ':3:1: "../x" is not a package name',
    ],
    ['a huge file', { 'src/a/CMakeLists.txt': ' '.repeat(2 ** 24 + 1) }, 'over the limit of 16 MB'],
    ['endless folders', { [`src/${'a/'.repeat(65)}x`]: '' }, 'over the limit of 64 nested folders'],
    ['another kind of folder', { 'notes.txt': '' }, 'this is not a workspace'],
  ])('%s', async (_, files, message) => {
    expect(await refusal(files)).toMatch(message);
  });
});
