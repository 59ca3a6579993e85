import { quote } from '../worker/formats/problem.ts';
import { commandHelp, parseArguments, synopsis, UsageError, type Command } from './command.ts';
import { version } from './installation.ts';
import { table, type Terminal } from './terminal.ts';

/** Each is loaded when it is asked for, so that none pays for the others' libraries. */
export const COMMANDS = new Map<string, () => Promise<Command>>([
  ['studio', async () => (await import('./studio.ts')).studio],
  ['inspect', async () => (await import('./inspect.ts')).inspect],
  ['simulate', async () => (await import('./simulate.ts')).simulate],
  ['robot', async () => (await import('./robot.ts')).robot],
  ['bridge', async () => (await import('./bridge.ts')).bridge],
  ['rollout', async () => (await import('./rollout.ts')).rollout],
  ['train', async () => (await import('./train.ts')).train],
  ['worker', async () => (await import('./worker.ts')).worker],
  ['pair', async () => (await import('./pair.ts')).pair],
  ['console', async () => (await import('./console.ts')).consoleCommand],
  ['record', async () => (await import('./record.ts')).record],
  ['setup', async () => (await import('./setup.ts')).setup],
  ['tunnel', async () => (await import('./tunnel.ts')).tunnel],
]);

const EXIT = { done: 0, refused: 1, misused: 2 };

/** Runs one command line and returns its exit code. A server keeps the process alive after it. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  const [name = 'help', ...rest] = args;
  const wantsHelp = name === 'help' || args.includes('--help') || args.includes('-h');
  const command = await COMMANDS.get(name === 'help' ? rest[0] : name)?.();
  try {
    if (args.includes('--version')) terminal.print([version()]);
    else if (command && wantsHelp) terminal.print(commandHelp(command));
    else if (command) await command.run(parseArguments(command, rest), terminal);
    else if (['help', '--help', '-h'].includes(name)) terminal.print(await overview());
    else throw new UsageError(`There is no command ${quote(name)}.`);
    return EXIT.done;
  } catch (error) {
    if (error instanceof UsageError) {
      // A misplaced URL may hold a password.
      const message = error.message.replace(/"[^"]*?(rediss?:\/\/).*"/i, '"$1…"');
      terminal.report(`${message} See "sultana ${command ? `${command.name} ` : ''}--help".`);
      return EXIT.misused;
    }
    terminal.report(error instanceof Error ? error.message : String(error));
    return EXIT.refused;
  }
}

async function overview(): Promise<string[]> {
  const commands = await Promise.all(Array.from(COMMANDS.values(), (load) => load()));
  return [
    'Usage: sultana COMMAND [options]',
    '',
    ...table([
      ...commands.map((command) => [`  ${synopsis(command)}`, command.summary]),
      ['  --version', 'Print the version'],
      ['  --help', "Show this help, or a command's"],
    ]),
  ];
}
