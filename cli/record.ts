import { formatCount, MEGABYTE } from '../worker/formats/limits.ts';
import { quote } from '../worker/formats/problem.ts';
import { matches } from '../worker/bridge/allow-list.ts';
import { isLoopbackHost } from '../worker/network/admission.ts';
import type { Connection } from '../worker/network/connection.ts';
import { Network } from '../worker/network/network.ts';
import { choiceByPatterns, usualChoice } from '../worker/recording/choice.ts';
import { type Outcome, Recorder } from '../worker/recording/recorder.ts';
import { type Arguments, type Command, JSON_OPTION, UsageError } from './command.ts';
import { readCredentials } from './console/credentials.ts';
import { DISCOVERY_OPTIONS, PAIRING_OPTIONS, readDiscovery } from './console/options.ts';
import { readSeconds } from './console/words.ts';
import { nodeHost } from './host/node-host.ts';
import { RecordingFile } from './recording-file.ts';
import { table, type Terminal } from './terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PROGRESS_MS = 250;

export const record: Command = {
  name: 'record',
  summary: "Record a robot's topics as MCAP",
  operand: { name: 'TARGET', optional: true, help: 'An id or address; 127.0.0.1:9002 by default' },
  options: [
    { name: 'out', value: 'FILE', help: 'A new file; by default it is named after the time' },
    { name: 'seconds', value: 'S', help: 'How long to record; until Ctrl+C by default' },
    {
      name: 'topic',
      value: 'PATTERN',
      help: "Record only these, and the robot's description; * is any text; may be repeated",
    },
    { name: 'exclude', value: 'PATTERN', help: 'Leave these out; may be repeated' },
    ...DISCOVERY_OPTIONS,
    ...PAIRING_OPTIONS,
    JSON_OPTION,
  ],

  async run({ operand, options }, terminal) {
    const typed = options.get('seconds')?.at(-1);
    const seconds = typed === undefined ? undefined : readSeconds(typed);
    if (seconds !== undefined && !(seconds > 0))
      throw new UsageError(`--seconds ${quote(typed!)} is not a number of seconds above 0.`);
    const credentials = readCredentials(options);
    const path = options.get('out')?.at(-1) ?? datedName();
    RecordingFile.checkNew(path);
    const network = new Network({
      id: 'record',
      deviceType: 'recorder',
      host: nodeHost,
      discovery: readDiscovery(options),
      onError: ({ message }) => terminal.report(`warning: ${message}`),
    });
    try {
      const connection = await network.connect(operand || '127.0.0.1:9002', credentials);
      const file = await RecordingFile.create(path);
      const outcome = await follow(connection, file, options, seconds, terminal);
      await file.close();
      report(outcome, path, options, terminal);
    } finally {
      network.close();
    }
  },
};

/** As `sultana-2031-05-04-093000.mcap`, in local time. */
function datedName(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  return `sultana-${local.toISOString().slice(0, 19).replace('T', '-').replaceAll(':', '')}.mcap`;
}

const megabytes = (bytes: number): string => `${(bytes / MEGABYTE).toFixed(1)} MB`;

async function follow(
  connection: Connection,
  file: RecordingFile,
  options: Arguments['options'],
  seconds: number | undefined,
  terminal: Terminal,
): Promise<Outcome> {
  const usual = usualChoice(!isLoopbackHost(new URL(connection.address).hostname));
  const recorder = new Recorder(connection, {
    choice: choiceByPatterns(usual, options.get('topic') ?? [], options.get('exclude') ?? []),
    append: (pieces) => file.append(pieces),
  });
  const stop = (): void => void recorder.stop();
  const deadline = seconds && setTimeout(stop, 1000 * seconds);
  const ticker = setInterval(() => {
    const { seconds: length, messages, bytes, dropped } = recorder.tally;
    const lost = dropped > 0 ? `, ${formatCount(dropped)} dropped` : '';
    terminal.progress(
      () => `${length.toFixed(0)} s, ${formatCount(messages)} messages, ${megabytes(bytes)}${lost}`,
    );
  }, PROGRESS_MS);
  let { state } = connection;
  const stopWatching = connection.onChange(() => {
    if (state === (state = connection.state)) return;
    const why = connection.error?.message;
    if (state === 'open') terminal.report('The link is back.');
    else terminal.report(`warning: ${why} ${state === 'closed' ? 'Finishing.' : 'Reconnecting…'}`);
    if (state === 'closed') stop();
  });
  for (const signal of SIGNALS) process.on(signal, stop);
  terminal.report(`Recording ${connection.id} to ${file.path}. Ctrl+C finishes the file.`);

  const outcome = await recorder.finished;
  for (const signal of SIGNALS) process.off(signal, stop);
  clearTimeout(deadline);
  clearInterval(ticker);
  stopWatching();
  return outcome;
}

function report(
  { failure, leftOut, ...outcome }: Outcome,
  file: string,
  options: Arguments['options'],
  terminal: Terminal,
): void {
  const { seconds, messages, bytes, dropped, topics } = outcome;
  const content = `${seconds.toFixed(1)} s, ${formatCount(messages)} messages, ${megabytes(bytes)}`;
  if (failure) throw new Error(`${failure.message} It keeps ${content}, and can be played.`);
  for (const pattern of options.get('topic') ?? [])
    if (!topics.some(({ name }) => matches(pattern, name)))
      terminal.report(`warning: no topic matched ${quote(pattern)}.`);
  if (leftOut.length > 0)
    terminal.report(
      `warning: ${quote(leftOut.join(', '))} had no room in the file: see docs/recording.md.`,
    );
  if (dropped > 0)
    terminal.report(
      `warning: ${formatCount(dropped)} messages were dropped, since the disk did not keep up. Use --exclude.`,
    );
  if (options.has('json')) return terminal.printJson({ file, ...outcome });
  const rows = topics.map((topic) => [
    `/${topic.name}`,
    formatCount(topic.messages),
    topic.dropped > 0 ? `${formatCount(topic.dropped)} dropped` : '',
  ]);
  terminal.print([`${file}: ${content}`, '', ...table([['Topic', 'Messages'], ...rows])]);
}
