// The examples and the manual's code, against the built package. e2e/examples.spec.ts has those for browsers.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { describe, expect, it } from 'vitest';
import { blocksIn, PAGES, promisedOutput } from '../testing/manual.ts';
import { readProfile } from '../worker/bridge/profile/profile.ts';
import { loadRobot } from '../worker/formats/load-robot.ts';
import { inertial, joint, link, memoryFiles, robot } from '../worker/formats/testing/robots.ts';
import { ParameterContainer, World } from '../worker/index.ts';
import { readManifest } from '../worker/learning/policy/manifest.ts';
import { parseArguments } from './command.ts';
import { COMMANDS } from './run.ts';
import { folderWith, sultanaJson } from './testing/harness.ts';
import { execute, filesUnder, needing } from './workspace/testing/workspace.ts';

const codeIn = (page, language) =>
  blocksIn(language).flatMap((block) => (block.page === `docs/${page}.md` ? block.code : []));

async function printedBy(code, cwd = '.') {
  const running = promisify(execFile)(process.execPath, ['--input-type=module'], { cwd });
  running.child.stdin.end(code);
  return stripVTControlCharacters((await running).stdout)
    .split('\n')
    .slice(0, -1);
}

/** A user's project, with the package in it and the generated code that the manual imports. */
async function project(files = {}) {
  const root = folderWith({
    'package.json': '{ "type": "module" }',
    'messages/rover_msgs/msg/DriveReport.msg':
      'uint8 MOVING=2\nuint8 state\nfloat64[] wheel_speeds',
    ...files,
  });
  await sultanaJson('setup', root);
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(resolve('.'), join(root, 'node_modules/sultana'), 'junction');
  return root;
}

const scripts = blocksIn('js', 'ts');
const programs = scripts.filter(({ code }) => promisedOutput(code).length > 0);
const examples = filesUnder('examples', '.js').filter((path) => !path.includes('cart-pole'));

describe('programs', () => {
  const forNode = examples
    .filter((path) => !path.includes('viewer'))
    .map((place) => ({ place, code: readFileSync(place, 'utf8') }));

  it.concurrent.for([...programs, ...forNode])(
    '$place prints what it says, and ends',
    async ({ code }) => {
      expect(promisedOutput(code)).not.toEqual([]);
      expect(await printedBy(code)).toEqual(promisedOutput(code));
    },
  );

  it('that read files do so', async () => {
    const root = await project({
      'rink.xml': codeIn('world-files', 'xml')[0],
      'ws/src/arm/urdf/arm.urdf': robot(link('base')),
    });
    expect(await printedBy(codeIn('robot-files', 'ts')[0], root)).toEqual(['[] []']);
    await printedBy(codeIn('world-files', 'ts')[0], root);
    const saved = await sultanaJson('simulate', join(root, 'saved/rink.xml'), '--seconds', '0.01');
    expect(saved.objects.map(({ name }) => name)).toContain('ball3');
  });

  it('and fragments have the right types', async () => {
    // What the text around a fragment gives it.
    const given = `
      import type * as sultana from 'sultana';
      declare global {
        const world: sultana.World, box: sultana.SingleBody, camera: sultana.RgbCamera;
        const network: sultana.Network, node: sultana.NetworkNode, connection: sultana.Connection;
        const viewer: import('sultana/viewer').Viewer, x: number, y: number;
        const result: object, onFeedback: () => void;
        const parentPort: NonNullable<typeof import('node:worker_threads').parentPort>;
        const Network: typeof sultana.Network;
      }`;
    const fragments = scripts
      .filter((block) => block.language === 'ts' || !programs.includes(block))
      .map(({ place, language, code }) => [`${place.replace(/\W/g, '-')}.${language}`, code]);
    const compilerOptions = {
      ...{
        strict: true,
        checkJs: true,
        noEmit: true,
        skipLibCheck: true,
        moduleDetection: 'force',
      },
      ...{ module: 'nodenext', types: ['node'], typeRoots: [resolve('node_modules/@types')] },
    };
    const files = [
      'given.ts',
      ...fragments.map(([name]) => name),
      ...examples.map((path) => resolve(path)),
    ];
    const root = await project({
      'given.ts': given,
      'tsconfig.json': JSON.stringify({ compilerOptions, files }),
      ...Object.fromEntries(fragments),
    });
    execute(process.execPath, ['node_modules/typescript/bin/tsc', '-p', root]);
  });

  it(...needing(['g++'], 'in C++ compile'), async () => {
    const [include, ...body] = codeIn('workspace', 'cpp')[0].split('\n');
    const root = await project();
    writeFileSync(join(root, 'main.cpp'), [include, 'int main() {', ...body, '}'].join('\n'));
    const headers = `-I${join(root, 'generated')}`;
    execute('g++', ['-std=c++17', '-fsyntax-only', headers, join(root, 'main.cpp')]);
  });
});

it('gives commands only the arguments that they take', async () => {
  const lines = blocksIn('sh').flatMap(
    ({ code }) => code.match(/(?<=^|\| )sultana [^#>&|\n]*/gm) ?? [],
  );
  expect(lines.length).toBeGreaterThan(30);
  for (const line of lines) {
    const [, name, ...args] = line.trim().split(/\s+/);
    const command = await COMMANDS.get(name)();
    expect(() => parseArguments(command, args), line).not.toThrow();
    for (const path of args.filter((arg) => /^(public|examples)\//.test(arg)))
      expect(existsSync(path), line).toBe(true);
  }
});

// The tests of rollouts, training and the tunnel read their own pages.
describe('files', () => {
  it('of parameters, policies and profiles are read', () => {
    const [own, ros] = codeIn('parameters', 'yaml');
    const tree = new ParameterContainer();
    expect([tree.load(own), tree.load(ros, { node: '/robot/driver' })]).toEqual([[], []]);
    expect(tree.describe().map(({ path }) => path)).toEqual(
      expect.arrayContaining(['joy/gui/listen', 'limits.speed']),
    );
    expect(readManifest(codeIn('policies', 'yaml')[0], '').joints).toHaveLength(4);
    expect(readProfile(codeIn('profiles', 'yaml')[0], '').drive.topic).toBe('/cmd_vel');
  });

  it('of robots are read', async () => {
    const [pin, mass] = codeIn('robot-files', 'xml');
    const [property, limit] = codeIn('xacro', 'xml')[0].split('\n');
    const legs = ['left_thigh', 'left_shin', 'right_thigh', 'right_shin'];
    const parents = ['base', legs[0], 'base', legs[2]];
    const files = memoryFiles({
      'pinned.urdf': robot(
        link('world', ''),
        joint('fixed', 'world', 'base'),
        link('base', inertial().replace(/<mass.*?>/, mass)),
        ...legs.flatMap((name, i) => [link(name), joint('continuous', parents[i], name)]),
        pin,
      ),
      'head.urdf': robot(`<link name="head" sensor="kit.xml">${inertial()}</link>`),
      'kit.xml': codeIn('sensors', 'xml')[0].replace('<inertial>…</inertial>', inertial()),
      'leg/package.xml': '<package><name>leg</name></package>',
      'leg/config/limits.yaml': codeIn('xacro', 'yaml')[0],
      'leg/leg.xacro': `<robot name="leg" xmlns:xacro="http://www.ros.org/wiki/xacro">
        ${property}${link('a')}${link('b')}${joint('revolute', 'a', 'b', limit)}</robot>`,
    });
    const world = await World.create();
    const add = async (path, params?) =>
      world.addArticulatedSystem(await loadRobot(path, files, { params }));
    expect((await add('pinned.urdf', { density: 100, length: 2 })).getTotalMass()).toBe(2 + 4);
    expect((await add('head.urdf')).getSensors()).toHaveLength(1);
    expect(JSON.stringify((await add('leg/leg.xacro')).model)).toContain(String(Math.PI / 8));
  });

  it('of worlds are read', async () => {
    const [, classes, wire] = codeIn('world-files', 'xml');
    const more = `<box name="beam" mass="1"><dimension x="1" y="1" z="1"/></box>
      <articulatedSystem name="arm" urdf_path="[THIS_DIR]/arm.urdf"/></objects>`;
    const files = memoryFiles({
      'world.xml': `<raisim>${classes.replace('</objects>', more)}${wire}</raisim>`,
      'arm.urdf': robot(link('a'), link('wrist'), joint('continuous', 'a', 'wrist')),
    });
    const world = await World.load('world.xml', files);
    expect([world.getObject('first').getMass(), world.getWires().length]).toEqual([4, 1]);
  });
});

it('links only to pages and headings that exist', () => {
  const anchorsOf = (page) =>
    Array.from(readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([whole, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isThere = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
        return isThere ? [] : `${page}: ${whole}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});

it('leads from docs/limits.md to the limits of every other page', () => {
  const index = readFileSync('docs/limits.md', 'utf8');
  const limited = PAGES.filter(
    (page) =>
      page.startsWith('docs/') && /^##+ Limits$|\| Limit +\|/m.test(readFileSync(page, 'utf8')),
  );
  expect(limited.filter((page) => !index.includes(`(${page.slice('docs/'.length)}#`))).toEqual([
    'docs/limits.md',
  ]);
});
