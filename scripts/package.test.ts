// The package as a stranger gets it: installed by npm into a folder outside the checkout.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { filesUnder } from '../cli/workspace/testing/workspace.ts';
import { promisedOutput } from '../testing/manual.ts';

const INSTALL_MS = 600_000;
const scratch = mkdtempSync(join(tmpdir(), 'sultana-package-'));
afterAll(() => rmSync(scratch, { recursive: true }));

// `npm test` points the PATH and npm itself at the checkout.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_config_local_prefix|GIT_|NODE_ENV)/i.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  NO_COLOR: '1',
};

async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`);
  }
}

const BIN = 'node_modules/.bin/sultana';
const sultana = async (project, ...args) => JSON.parse(await run(project, BIN, ...args, '--json'));
const node = (project, code) => {
  writeFileSync(join(project, 'program.js'), code);
  return run(project, process.execPath, 'program.js');
};

/** With addresses, npm goes straight to its cache, and parses no package's list of versions. */
const lock = JSON.parse(readFileSync('package-lock.json', 'utf8'));
beforeAll(async () => {
  const registry = (await run('.', 'npm', 'config', 'get', 'registry')).trim().replace(/\/$/, '');
  for (const [path, entry] of Object.entries(lock.packages).slice(1)) {
    const name = entry.name ?? path.split('node_modules/').at(-1);
    entry.resolved = `${registry}/${name}/-/${basename(name)}-${entry.version}.tgz`;
  }
});

/**
 * Into an empty project. Its lock file offers npm the versions that we have, so a release of someone
 * else's cannot fail the test. npm still installs only what the package asks for.
 */
async function install(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  const offered = { lockfileVersion: 3, packages: { ...lock.packages, '': {} } };
  writeFileSync(join(project, 'package-lock.json'), JSON.stringify(offered));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await run(project, 'npm', 'install', source);
  expect(existsSync(join(project, 'node_modules/vite'))).toBe(false);
  return project;
}

/** The address that it prints. */
async function serve(project, ...args) {
  const child = spawn(BIN, [...args, '--port', '0'], { cwd: project, env });
  onTestFinished(() => void child.kill());
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const [address] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    once(child, 'close'),
  ]);
  if (typeof address !== 'string') throw new Error(stderr);
  return address;
}

async function simulatesAndServes(project) {
  const saluki = 'node_modules/sultana/dist/site/robots/saluki/saluki.urdf';
  const { objects } = await sultana(project, 'simulate', saluki, '--seconds', '0.5');
  expect(objects.at(-1).position[2]).toBeGreaterThan(0.25);

  const address = await serve(project, 'studio');
  const page = await (await fetch(address)).text();
  const [, script] = /<script type="module"[^>]* src="(.*?)"/.exec(page);
  for (const path of [script, 'robots/saluki/saluki.urdf', 'licences.txt'])
    expect((await fetch(new URL(path, address), { method: 'HEAD' })).status, path).toBe(200);
}

/** Asks a robot for its name over Raft, and gives what it was warned of too. */
const dial = (address) => `
  import { Network } from 'sultana';
  import { nodeHost } from 'sultana/node';
  const network = new Network({ host: nodeHost, timeoutMs: 60000, onError: () => console.log('warned') });
  const connection = await network.connect('${address}', { raft: true, connectTimeoutMs: 60000 });
  const client = network.createNode('asker').createClient('describe_robot', undefined, { connection });
  console.log((await client.call({}, { timeoutMs: 60000 })).robot_model);
  network.close();`;

describe('from a tarball', () => {
  let project, installed;
  beforeAll(async () => {
    await run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
    project = await install(
      'tarball',
      join(
        scratch,
        readdirSync(scratch).find((name) => name.endsWith('.tgz')),
      ),
    );
    installed = join(project, 'node_modules/sultana');
  }, INSTALL_MS);

  it('simulates a robot and serves the studio', () => simulatesAndServes(project));

  it('holds the build, the manual and the licences, and depends on what it imports', () => {
    const names = (folder) =>
      readdirSync(join(installed, folder))
        .filter((name) => name !== 'node_modules')
        .sort();
    expect(names('.')).toEqual([
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'examples',
      'package.json',
    ]);
    expect(names('dist')).toEqual(['lib', 'site', 'types']);
    const licences = readFileSync(join(installed, 'dist/site/licences.txt'), 'utf8');
    // Of the page, a worker, a style sheet and the engine.
    for (const name of ['react', 'onnxruntime-web', '@fontsource-variable/inter', 'assemblyscript'])
      expect(licences).toContain(`\n${name} `);

    const imports =
      /(?:^import |^(?:import|export) .* from |\bimport\()"(?!\.|node:)((?:@[^/]+\/)?[^/"]+)/gm;
    const imported = filesUnder(join(installed, 'dist/lib'), '.js').flatMap((file) =>
      Array.from(readFileSync(file, 'utf8').matchAll(imports), ([, name]) => name),
    );
    const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(new Set(Object.keys(dependencies))).toEqual(new Set([...imported, '@types/three']));
  });

  it('has types that need no skipping, for Node and for bundlers', async () => {
    writeFileSync(
      join(project, 'uses.ts'),
      `import { Network, World } from 'sultana';
      import { DiskFiles, nodeHost } from 'sultana/node';
      import { Viewer } from 'sultana/viewer';
      const world = await World.load('world.xml', new DiskFiles());
      // @ts-expect-error
      world.addBox('1');
      // @ts-expect-error
      new Viewer({ world }).scene.noSuchField;
      new Network({ host: nodeHost });`,
    );
    const tsc = [resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--strict', 'uses.ts'];
    for (const module of ['nodenext', 'preserve'])
      await run(project, process.execPath, ...tsc, '--module', module, '--skipLibCheck', 'false');
  });

  it('runs the library, and a node on a worker thread', async () => {
    const example = readFileSync(join(installed, 'examples/world.js'), 'utf8');
    expect((await node(project, example)).trim().split('\n')).toEqual(promisedOutput(example));
    const threaded = `
      import { isMainThread, parentPort, Worker } from 'node:worker_threads';
      import { Network } from 'sultana';
      import { Viewer } from 'sultana/viewer';
      if (isMainThread) {
        const network = new Network();
        await network.attachThread('side', new Worker(new URL(import.meta.url)));
        const client = network.createNode('main').createClient('ask', 'std_srvs/srv/Trigger');
        while (!client.isAvailable()) await new Promise((resolve) => setTimeout(resolve, 10));
        console.log((await client.call({}, { timeoutMs: 60000 })).message);
        process.exit();
      }
      const node = (await Network.joinThread(parentPort)).createNode('side');
      node.createService('ask', 'std_srvs/srv/Trigger', () => ({ message: typeof Viewer }));`;
    expect(await node(project, threaded)).toBe('function\n');
  });

  it('trains on a thread, and runs the policy that it ships', async () => {
    const tiny = [
      'iterations=10',
      'rounds=1',
      'tasks=1',
      'duration=0.2',
      'evaluations=1',
      'evaluation_tasks=1',
    ];
    const sets = tiny.flatMap((setting) => ['--set', setting]);
    const trained = await sultana(
      project,
      'train',
      'ballbot',
      '--out',
      'run',
      '--threads',
      '1',
      ...sets,
    );
    expect(trained.finished).toBe(true);
    const policy = 'node_modules/sultana/dist/site/policies/saluki/policy.yaml';
    expect(await sultana(project, 'rollout', policy, '--seconds', '0.5')).toMatchObject({
      fell: false,
    });
  });

  it('serves a robot when no native module loads', async () => {
    const native = filesUnder(join(project, 'node_modules'), '.node');
    expect(native).not.toEqual([]);
    for (const file of native) writeFileSync(file, 'for another processor');
    expect(await run(project, BIN, '--help')).toContain('bridge');
    expect(await node(project, dial(await serve(project, 'robot')))).toContain('Saluki');
  });
});

it(
  'links to a built checkout by its path, simulates a robot and serves the studio',
  { timeout: INSTALL_MS },
  async () => {
    const project = await install('path', resolve('.'));
    await simulatesAndServes(project);
    const example = readFileSync('examples/world.js', 'utf8');
    expect((await node(project, example)).trim().split('\n')).toEqual(promisedOutput(example));
  },
);

it(
  'builds itself from a git URL, simulates a robot and serves the studio',
  { timeout: INSTALL_MS },
  async () => {
    // The working tree, as one commit. It keeps the compiled WASM modules, which cost most of a build.
    const repository = join(scratch, 'repository');
    const left = ['.git', 'node_modules', 'dist', 'test-results'];
    cpSync('.', repository, { recursive: true, filter: (path) => !left.includes(basename(path)) });
    // Nor need npm unpack the tools that only check the code.
    const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const name of Object.keys(manifest.devDependencies))
      if (/playwright|mujoco|oxlint|prettier|vitest|roslib/.test(name))
        delete manifest.devDependencies[name];
    writeFileSync(join(repository, 'package.json'), JSON.stringify(manifest));
    writeFileSync(join(repository, 'package-lock.json'), JSON.stringify(lock));
    const git = (...args) =>
      run(
        repository,
        'git',
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@localhost',
        '-c',
        'commit.gpgsign=false',
        ...args,
      );
    await git('init');
    await git('add', '.');
    await git(
      'add',
      '--force',
      ...['simulation', 'learning', 'transport'].map((folder) => `worker/${folder}/generated`),
    );
    await git('commit', '--no-verify', '--message', 'The working tree');
    await simulatesAndServes(await install('git', `git+${pathToFileURL(repository).href}`));
  },
);
