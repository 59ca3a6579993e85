import { quote } from '../worker/formats/problem.ts';
import { DEFAULT_TIMEOUT_MS } from '../worker/network/client.ts';
import { Network } from '../worker/network/network.ts';
import { UsageError, type Command } from './command.ts';
import { readCredentials } from './console/credentials.ts';
import { interact } from './console/interactive.ts';
import { DISCOVERY_OPTIONS, PAIRING_OPTIONS, readDiscovery } from './console/options.ts';
import { Printer } from './console/printer.ts';
import { runScript } from './console/script.ts';
import { Session } from './console/session.ts';
import { readSeconds } from './console/words.ts';
import { nodeHost } from './host/node-host.ts';

export const consoleCommand: Command = {
  name: 'console',
  summary: 'Talk to a robot: list, con, sub, call, param, pub, goal, quit',
  operand: { name: 'TARGET', optional: true, help: 'An id or address to connect to at once' },
  options: [
    ...DISCOVERY_OPTIONS,
    {
      name: 'timeout',
      value: 'SECONDS',
      help: `How long to wait for an answer or a topic; ${DEFAULT_TIMEOUT_MS / 1000} by default`,
    },
    ...PAIRING_OPTIONS,
    { name: 'json-lines', help: 'Print each result and message as one line of JSON' },
  ],

  async run({ operand, options }, terminal) {
    const { stdin, stdout, stderr } = process;
    const timeout = options.get('timeout')?.at(-1);
    const timeoutMs = timeout === undefined ? DEFAULT_TIMEOUT_MS : 1000 * readSeconds(timeout);
    if (!(timeoutMs > 0))
      throw new UsageError(`--timeout ${quote(timeout!)} is not a number of seconds above 0.`);

    const credentials = readCredentials(options);
    const format = options.has('json-lines') ? 'json' : stdout.isTTY ? 'abridged' : 'full';
    const printer = new Printer(terminal, format, stdout);
    const network = new Network({
      id: 'console',
      deviceType: 'console',
      host: nodeHost,
      discovery: readDiscovery(options),
      onError: (error) => printer.notice(`warning: ${error.message}`),
    });
    const session = new Session(network, printer, timeoutMs, credentials);
    // The reader has gone, as `head` does.
    stdout.once('error', () => session.close());
    try {
      if (operand !== '') await session.connect(operand, session.closed);
      if (stdin.isTTY) await interact(session, stdin, stdout.isTTY ? stdout : stderr);
      else await runScript(session, stdin);
    } finally {
      session.close();
    }
  },
};
