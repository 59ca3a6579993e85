import { WRITABLES, type Writes } from '../../worker/bridge/allow-list.ts';
import { DEFAULT_COMMAND_TIMEOUT_MS } from '../../worker/bridge/bridge.ts';
import type { Hints } from '../../worker/bridge/profile/guess.ts';
import { INTERFACES, readProfile, type Profile } from '../../worker/bridge/profile/profile.ts';
import { quote } from '../../worker/formats/problem.ts';
import { parseAddress } from '../../worker/network/address.ts';
import type { RosOptions } from '../../worker/ros/connect.ts';
import { UsageError, type Arguments, type Option } from '../command.ts';
import { readParameterBytes } from '../host/package-parameters.ts';

const FOXGLOVE_PORT = 8765;
/** In seconds. The studio repeats a command every 0.05 s. */
const TIMEOUT = { least: 0.1, most: 2 };

export const UPSTREAM_OPTION: Option = {
  name: 'upstream',
  value: 'URL',
  help: 'foxglove_bridge, as ws://localhost:8765, or rosbridge, as ws://localhost:9090',
};

export const BRIDGE_OPTIONS: Option[] = [
  { name: 'upstream-protocol', value: 'NAME', help: 'foxglove or rosbridge; found by default' },
  {
    name: 'upstream-compression',
    value: 'NAME',
    help: 'Of rosbridge: cbor-raw, the default, cbor or none',
  },
  {
    name: 'profile',
    value: 'NAME|FILE',
    help: `${INTERFACES.join(', ')} or a YAML file; guessed by default`,
  },
  { name: 'namespace', value: 'NAME', help: 'Guess the profile from the topics under this' },
  ...WRITABLES.map((kind) => ({
    name: `allow-${kind}`,
    value: 'PATTERN',
    help: `Let the driver write to such ${kind}s too; * is any text; may be repeated`,
  })),
  { name: 'read-only', help: 'Write nothing at all to the robot, not even a Stop' },
  {
    name: 'command-timeout',
    value: 'SECONDS',
    help: `Send zero within this long of the last command; ${DEFAULT_COMMAND_TIMEOUT_MS / 1000} by default`,
  },
  { name: 'packages', value: 'DIR', help: 'Find the meshes of ROS packages here; may be repeated' },
  { name: 'print-profile', help: 'Print the profile as a file to edit, and exit' },
  { name: 'print-raisin-settings', help: "Print raisin_bridge's parameter file, and exit" },
  { name: 'raisin-ip', value: 'ADDRESS', help: 'In that file, dial the robot at this address' },
];

export const last = ({ options }: Arguments, name: string): string | undefined =>
  options.get(name)?.at(-1);

export function readUpstream(args: Arguments): URL | undefined {
  const text = last(args, 'upstream');
  if (text === undefined) return undefined;
  try {
    const url = parseAddress(text, FOXGLOVE_PORT);
    if (url.protocol !== 'tcp:') return url;
  } catch {
    // Its message is about our own addresses.
  }
  throw new UsageError(
    `--upstream ${quote(text.replace(/\/\/.*@/, '//…@'))} is not a WebSocket address. Write ws://HOST:8765 for foxglove_bridge, or ws://HOST:9090 for rosbridge.`,
  );
}

export function readRosOptions(args: Arguments): RosOptions {
  function choice<T extends string>(name: string, choices: T[]): T | undefined {
    const text = last(args, name);
    const found = choices.find((each) => each === text?.toLowerCase());
    if (text === undefined || found) return found;
    throw new UsageError(`--${name} ${quote(text)} is not one of ${choices.join(', ')}.`);
  }
  return {
    protocol: choice('upstream-protocol', ['foxglove', 'rosbridge']),
    compression: choice('upstream-compression', ['cbor-raw', 'cbor', 'none']),
  };
}

export function readProfileChoice(args: Arguments): Hints & { profile?: Profile } {
  const [choice, namespace] = [last(args, 'profile'), last(args, 'namespace')];
  if (namespace !== undefined && !/^(?:\/?[A-Za-z_]\w*(?:\/[A-Za-z_]\w*)*)?\/?$/.test(namespace))
    throw new UsageError(`--namespace ${quote(namespace)} is not a ROS namespace such as /robot1.`);
  const named = INTERFACES.find((name) => name === choice?.toLowerCase());
  if (choice === undefined || named) return { interface: named, namespace };
  if (namespace !== undefined)
    throw new UsageError('--namespace guides a guess. A profile file has whole names instead.');
  try {
    return { profile: readProfile(readParameterBytes(choice), choice) };
  } catch (error) {
    if (/[./\\]/.test(choice) || !/no such file/.test(String(error))) throw error;
    throw new UsageError(
      `--profile ${quote(choice)} is neither a file, nor ${INTERFACES.join(' or ')}.`,
    );
  }
}

export function readAllowed({ options }: Arguments): Writes {
  const patternsOf = (kind: string): string[] =>
    (options.get(`allow-${kind}`) ?? []).flatMap((list) =>
      list.split(',').map((one) => one.trim()),
    );
  return Object.fromEntries(WRITABLES.map((kind) => [kind, patternsOf(kind)]));
}

export function readCommandTimeoutMs(args: Arguments): number | undefined {
  const text = last(args, 'command-timeout');
  if (text === undefined) return undefined;
  const { least, most } = TIMEOUT;
  if (Number(text) >= least && Number(text) <= most) return 1000 * Number(text);
  throw new UsageError(`--command-timeout ${quote(text)} is not from ${least} to ${most} seconds.`);
}
