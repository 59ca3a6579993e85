// Test hosts. Each is a network namespace that has no name, and so ends with its last process.
import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

/** Why there can be none here, if so. */
export function whyNoHosts(): string | undefined {
  if (process.platform !== 'linux' || process.getuid?.() !== 0) return 'it needs root, on Linux';
  if (!existsSync('/dev/net/tun')) return 'there is no /dev/net/tun';
  const tools = spawnSync('unshare', ['--net', 'nsenter', 'perl', '-e', 'exec "ip", "link"']);
  return tools.status === 0 ? undefined : 'it needs network namespaces, iproute2 and Perl';
}

export class Host {
  /** It holds the namespace until its input closes, as that does if the benchmark dies. */
  readonly #keeper: ChildProcess;
  readonly #children: ChildProcess[] = [];

  private constructor(keeper: ChildProcess) {
    this.#keeper = keeper;
  }

  static async create(): Promise<Host> {
    const keeper = spawn('unshare', ['--net', 'sh', '-c', 'echo; exec cat']);
    await once(keeper.stdout, 'data');
    const host = new Host(keeper);
    host.ip('link set lo up');
    return host;
  }

  get pid(): number {
    return this.#keeper.pid!;
  }

  ip(words: string): void {
    execFileSync('nsenter', [...this.#entry, 'ip', ...words.split(' ')]);
  }

  /** Runs Node with these arguments, and gives the first line that it prints. */
  async run(...args: string[]): Promise<string> {
    const child = spawn('nsenter', [...this.#entry, process.execPath, ...args]);
    this.#children.push(child);
    child.stderr.resume();
    return (await firstOf(child, createInterface(child.stdout), 'line')) as string;
  }

  /** Starts a script of this folder that calls `serve`, and gives the function that asks it. */
  async start<Order, Answer>(
    script: string,
    ...args: string[]
  ): Promise<(order: Order) => Promise<Answer>> {
    const node = [
      process.execPath,
      '--import',
      'tsx',
      fileURLToPath(new URL(script, import.meta.url)),
    ];
    const child = spawn('nsenter', [...this.#entry, ...node, ...args], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      serialization: 'advanced',
    });
    this.#children.push(child);
    await firstOf(child, child, 'message');
    return (order) => {
      child.send({ order });
      return firstOf(child, child, 'message') as Promise<Answer>;
    };
  }

  close(): void {
    for (const child of [...this.#children, this.#keeper]) child.kill('SIGKILL');
  }

  get #entry(): string[] {
    return ['--target', `${this.pid}`, '--net'];
  }
}

function firstOf(
  child: ChildProcess,
  source: NodeJS.EventEmitter,
  event: string,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    source.once(event, resolve);
    child.once('exit', () => reject(new Error(`${child.spawnargs.join(' ')} has ended.`)));
  });
}

/** In such a script: answers each order, until the benchmark ends. */
export function serve<Order>(answer: (order: Order) => object | Promise<object>): void {
  process.on('message', ({ order }: { order: Order }) => {
    void Promise.resolve(answer(order)).then((answered) => process.send!(answered));
  });
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.send!('ready');
}
