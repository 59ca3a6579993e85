// A checkout's built package, used as a stranger would use it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import type * as host from '../../cli/host/index.ts';
import type * as library from '../../worker/index.ts';

const WAIT_MS = 60_000;
/** A quadruped and an arm, which between them have every kind of endpoint. */
const ROBOTS = ['saluki', 'heron'];

function load<T>(root: string, entry: string): Promise<T> {
  return import(pathToFileURL(join(root, `dist/lib/${entry}.js`)).href) as Promise<T>;
}

/** The first column of a help's table. */
function helpRows(root: string, args: string[], input?: string): string[] {
  const options = { encoding: 'utf8', input } as const;
  const { stdout } = spawnSync(process.execPath, [join(root, 'dist/lib/cli.js'), ...args], options);
  return Array.from(stdout.matchAll(/^ *(\S.*?) {2,}\S/gm), ([, row]) => row);
}

export function listCommands(root: string): string[] {
  const commands = helpRows(root, ['--help']);
  const flags = commands
    .map((synopsis) => synopsis.split(' ')[0])
    .filter((name) => !name.startsWith('-'))
    .flatMap((name) =>
      helpRows(root, [name, '--help']).flatMap((row) =>
        /^--(?!help)/.test(row) ? `${name} ${row}` : [],
      ),
    );
  const typed = helpRows(root, ['console'], 'help\n').map((row) => `console> ${row}`);
  return [...commands, ...flags, ...typed].map((line) => `sultana ${line}`);
}

/** A message is one line, since both ends must have the same fields. Of other people's, only the name. */
export async function listMessages(root: string): Promise<string[]> {
  const registry = new (await load<typeof library>(root, 'index')).MessageRegistry();
  const own = readdirSync(join(root, 'messages'));
  return registry.types().flatMap((type) => {
    if (!own.includes(type.split('/')[0])) return type;
    if (/\/(srv|action)\/[^_]+$/.test(type)) return type;
    const members = registry
      .codec(type)
      .schema.split(/^={80}$/m)[0]
      .trim()
      .split('\n');
    const isConstant = (member: string): boolean => /^\S+ \w+ ?=/.test(member);
    const fields = members.filter((member) => !isConstant(member));
    return [
      `${type}: ${fields.join(', ')}`,
      ...members.filter(isConstant).map((one) => `${type} has ${one}`),
    ];
  });
}

async function listRobot(root: string, name: string): Promise<string[]> {
  const { Network } = await load<typeof library>(root, 'index');
  const { nodeHost } = await load<typeof host>(root, 'node');
  const args = ['dist/lib/cli.js', 'robot', `public/robots/${name}/${name}.urdf`, '--port', '0'];
  const robot = spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'pipe', 'ignore'] });
  const network = new Network({ host: nodeHost, timeoutMs: WAIT_MS });
  try {
    const signal = AbortSignal.timeout(WAIT_MS);
    const [address] = (await once(createInterface(robot.stdout), 'line', { signal })) as [string];
    const connection = await network.connect(address, { connectTimeoutMs: WAIT_MS });
    const parameters = await network
      .createNode('record')
      .createParameterClient({ connection })
      .get();
    return [
      ...connection
        .getEndpoints()
        .map((one) => `${one.kind} ${one.name} ${one.type}${one.latched ? ' latched' : ''}`),
      ...parameters.flatMap(({ path, dtype, unit, options = [] }) => [
        `parameter ${path} ${dtype}${unit ? ` in ${unit}` : ''}`,
        ...options.map((option) => `parameter ${path} may be ${String(option)}`),
      ]),
    ].map((line) => `${name}: ${line.trim()}`);
  } finally {
    network.close();
    robot.kill();
  }
}

export async function listRobots(root: string): Promise<string[]> {
  return (await Promise.all(ROBOTS.map((name) => listRobot(root, name)))).flat();
}
