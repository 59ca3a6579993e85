import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from '../../worker/formats/problem.ts';
import { checkName } from '../../worker/network/names.ts';
import { parsePort } from '../listening-options.ts';
import { table } from '../terminal.ts';
import { list, show } from './browse.ts';
import { control, hold } from './control.ts';
import { param } from './param.ts';
import { call, publish, sendGoal } from './send.ts';
import type { Context } from './session.ts';
import { Subscription } from './subscription.ts';
import { readSeconds, withoutComment, Words } from './words.ts';

interface ConsoleCommand {
  name: string;
  operands: string;
  summary: string;
  run(context: Context, words: Words): void | Promise<void>;
}

export const COMMANDS: readonly ConsoleCommand[] = [
  {
    name: 'list',
    operands: '[KIND]',
    summary: 'List servers; once connected, topics, inputs, services and actions',
    run: list,
  },
  {
    name: 'con',
    operands: 'ID|ADDRESS',
    summary: 'Connect, by part of an id or by address',
    run: connect,
  },
  {
    name: 'sub',
    operands: 'TOPIC [time] [COUNT]',
    summary: "Print a topic's messages, or its timing",
    run: subscribe,
  },
  {
    name: 'unsub',
    operands: '[TOPIC]',
    summary: 'Stop printing one topic, or all',
    run: unsubscribe,
  },
  { name: 'call', operands: 'SERVICE [REQUEST]', summary: 'Call a service', run: call },
  { name: 'param', operands: '[NAME [VALUE]]', summary: 'List parameters, or set one', run: param },
  { name: 'pub', operands: 'TOPIC [TYPE] VALUE', summary: 'Publish one message', run: publish },
  {
    name: 'goal',
    operands: 'ACTION GOAL',
    summary: 'Send a goal, and print its feedback and result',
    run: sendGoal,
  },
  {
    name: 'safety',
    operands: '[STEP]',
    summary: 'Say who has control, or take, release, grant, refuse, arm, disarm, stop or clear',
    run: control,
  },
  {
    name: 'deadman',
    operands: 'SECONDS',
    summary: 'Hold the deadman while the next commands run',
    run: hold,
  },
  {
    name: 'show',
    operands: 'NAME',
    summary: 'Print the definition of a topic, service, action or message type',
    run: show,
  },
  { name: 'wait', operands: 'SECONDS', summary: 'Pause before the next command', run: wait },
  { name: 'help', operands: '', summary: 'Show this help', run: help },
  { name: 'quit', operands: '', summary: 'Leave', run: quit },
];

const ALIASES = new Map([
  ['connect', 'con'],
  ['exit', 'quit'],
  ['ls', 'list'],
  ['?', 'help'],
]);

export function findCommand(word: string): ConsoleCommand | undefined {
  const wanted = ALIASES.get(word.toLowerCase()) ?? word.toLowerCase();
  return COMMANDS.find(({ name }) => name === wanted);
}

/** Runs one line to its end, and throws if it fails. */
export async function execute(context: Context, line: string): Promise<void> {
  const words = new Words(withoutComment(line));
  const name = words.optional();
  if (name === undefined) return;
  const command = findCommand(name);
  if (!command) throw new Error(`There is no command ${quote(name)}. "help" lists them.`);
  context.signal.throwIfAborted();
  await command.run(context, new Words(words.rest(), usage(command)));
}

function usage({ name, operands }: ConsoleCommand): string {
  return `${name} ${operands}`.trim();
}

async function connect(context: Context, words: Words): Promise<void> {
  const target = words.required('An id or address');
  const port = words.optional(/^\d+$/);
  words.end();
  await settle(context);
  await context.session.connect(
    target,
    context.signal,
    port ? parsePort(port, 'The port') : undefined,
  );
}

async function subscribe(context: Context, words: Words): Promise<void> {
  const { session } = context;
  const topic = checkName('a topic', words.required('TOPIC'));
  const timed = words.optional(/^time$/i) !== undefined;
  const count = Number(words.optional(/^[1-9]\d*$/) ?? Infinity);
  words.end();
  const earlier = [...session.subscriptions].find(
    (one) => one.topic === topic && one.timed === timed,
  );
  earlier?.close();
  const subscription = new Subscription(session, topic, timed, count);
  if (count < Infinity) await subscription.finish(context);
}

async function unsubscribe(context: Context, words: Words): Promise<void> {
  const name = words.optional();
  const topic = name && checkName('a topic', name);
  words.end();
  const ending = [...context.session.subscriptions].filter((one) => !topic || one.topic === topic);
  if (topic && ending.length === 0) throw new Error(`${quote(topic)} is not being printed.`);
  await settle(context, ending);
  for (const subscription of ending) subscription.close();
}

async function wait({ signal }: Context, words: Words): Promise<void> {
  const text = words.required('SECONDS');
  const seconds = readSeconds(text);
  words.end();
  if (Number.isNaN(seconds)) words.refuse(`${quote(text)} is not a number of seconds`);
  await sleep(1000 * seconds, undefined, { signal });
}

function help({ session }: Context): void {
  const commands = COMMANDS.map((command) => ({ usage: usage(command), summary: command.summary }));
  session.printer.result({ commands }, [
    ...table(commands.map(Object.values)),
    '',
    'A value is JSON or YAML, as in {x_vel: 0.5}. For a single field, its bare value will do.',
    'Tab completes. Ctrl+C ends "sub" and cancels a goal. Ctrl+D quits.',
  ]);
}

async function quit(context: Context, words: Words): Promise<void> {
  words.end();
  await settle(context);
  context.session.close();
}

/** A script gets here at once, and would otherwise end a `sub` that has had no time to print. */
async function settle(
  { session, signal, isFollowed }: Context,
  subscriptions = [...session.subscriptions],
): Promise<void> {
  if (isFollowed) for (const subscription of subscriptions) await subscription.settle(signal);
}
