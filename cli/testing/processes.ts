import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

export interface Running {
  child: ChildProcessWithoutNullStreams;
  stdout: string;
  stderr: string;
  /** Its exit code, once all of its output has been read. */
  exited: Promise<number | null>;
}

/** Runs a TypeScript or JavaScript file in a process that ends with the test. */
export function start(file: string, ...args: string[]): Running {
  const loader = file.endsWith('.js') ? [] : ['--import', 'tsx'];
  const child = spawn(process.execPath, [...loader, file, ...args]);
  const exited = once(child, 'close').then(() => child.exitCode);
  const running = { child, stdout: '', stderr: '', exited };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].setEncoding('utf8').on('data', (text: string) => (running[stream] += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  return running;
}

/** A discovery port that is this test's alone: it holds the number on loopback until it ends. */
export async function discoveryPort(): Promise<number> {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void socket.close());
  return socket.address().port;
}
