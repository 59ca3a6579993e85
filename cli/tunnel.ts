import { quote } from '../worker/formats/problem.ts';
import { DataFault } from '../worker/learning/policy/data-checks.ts';
import { UsageError, type Command } from './command.ts';
import { ConfigFile } from './tunnel/config.ts';
import { changes, readyLine, statusLine } from './tunnel/status.ts';
import { Tunnel } from './tunnel/tunnel.ts';

const STATUS_SECONDS = 10;
const LONGEST_STATUS_SECONDS = 86_400;
const WATCH_MS = 200;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export const tunnel: Command = {
  name: 'tunnel',
  summary: 'Carry UDP traffic over bad links with Raft',
  operand: { name: 'CONFIG', help: 'A YAML file of streams and carriers; see docs/tunnel.md' },
  options: [
    {
      name: 'status',
      value: 'SECONDS',
      help: `Between status lines; ${STATUS_SECONDS} by default, 0 for none`,
    },
    { name: 'json', help: 'Print the statistics as one JSON value when it is stopped' },
  ],

  async run({ operand, options }, terminal) {
    const statusMs = 1000 * parseSeconds(options.get('status')?.at(-1) ?? `${STATUS_SECONDS}`);
    const warn = (message: string): void => terminal.report(`warning: ${message}`);
    const file = new ConfigFile(operand);
    const config = file.read();
    const running = await Tunnel.open(config, warn).catch((error: unknown) => {
      throw error instanceof DataFault ? file.place(error) : error;
    });
    const stopped = nextSignal();
    for (const warning of config.warnings) warn(file.place(warning).message);

    let seen = running.stats();
    terminal.report(readyLine(seen, config.key !== undefined));
    const watch = setInterval(() => {
      const stats = running.stats();
      for (const line of changes(seen, stats)) terminal.report(line);
      seen = stats;
    }, WATCH_MS);
    const status =
      statusMs && setInterval(() => terminal.report(statusLine(running.stats())), statusMs);

    await stopped;
    clearInterval(watch);
    clearInterval(status);
    const stats = running.stats();
    running.close();
    terminal.report(`Stopped. ${statusLine(stats)}`);
    if (options.has('json')) terminal.printJson(stats);
  },
};

function parseSeconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= LONGEST_STATUS_SECONDS) return Number(text);
  throw new UsageError(
    `--status ${quote(text)} is not a number from 0 to ${LONGEST_STATUS_SECONDS}.`,
  );
}

/** The handlers stay, since a launcher such as npx passes on the Ctrl+C that this process also got. */
function nextSignal(): Promise<unknown> {
  return new Promise((resolve) => SIGNALS.forEach((signal) => process.on(signal, resolve)));
}
