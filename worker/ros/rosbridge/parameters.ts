// Parameters over rosbridge. The nodes' own services give many at once, with their types, so
// rosapi's, which give one at a time as JSON text, serve only where the server hides those.
import type { Message } from '../../messages/definition.ts';
import { NetworkError } from '../../network/errors.ts';
import { assumedCodec } from '../layouts.ts';
import { ROS_LIMITS } from '../limits.ts';
import { parameterValue } from '../parameter-value.ts';
import { parseJson, realText } from '../ros-json.ts';
import type { RosParameter, RosPeer, RosValue } from '../ros-peer.ts';
import { withinMs } from '../session.ts';
import { fieldsOf, isName, listOf, textOf } from '../untrusted.ts';
import { type Calls, inTurns } from './calls.ts';

/** The field of rcl_interfaces/msg/ParameterValue that each of its types, from 1, uses. */
const VALUE_FIELDS = [
  'bool_value',
  'integer_value',
  'double_value',
  'string_value',
  'byte_array_value',
  'bool_array_value',
  'integer_array_value',
  'double_array_value',
  'string_array_value',
];

/** For a node that is busy or has hung, whose parameters are then left out. */
const NODE_MS = 5000;

function fromMessage(node: string, name: string, message: Message): RosParameter[] {
  const field = VALUE_FIELDS[Number(message.type) - 1] as string | undefined;
  if (field === undefined) return [];
  let value = message[field];
  if (field === 'integer_value') value = Number(value);
  else if (/^(?:integer|double)_array/.test(field)) value = Array.from(value as number[], Number);
  return [
    { node, name, value: value as RosValue, ...(field.startsWith('double') && { isReal: true }) },
  ];
}

/** An empty list says nothing of its type, so the parameter's present one is kept. */
function toMessage({ value, isReal }: RosParameter, present: Message | undefined): Message {
  const items = [value].flat();
  if (items.length === 0 && Number(present?.type) >= 5) return { type: present?.type };
  const isInteger = !isReal && items.every(Number.isInteger);
  const kind =
    { boolean: 'bool', string: 'string' }[typeof items[0] as string] ??
    (isInteger ? 'integer' : 'double');
  const field =
    value instanceof Uint8Array
      ? 'byte_array_value'
      : `${kind}${Array.isArray(value) ? '_array' : ''}_value`;
  return { type: VALUE_FIELDS.indexOf(field) + 1, [field]: value };
}

function toText({ value, isReal }: RosParameter): string {
  if (value instanceof Uint8Array)
    throw new NetworkError('failed', 'rosapi cannot set a parameter to an array of bytes.');
  const text = (item: unknown): string =>
    isReal && typeof item === 'number' ? realText(item) : JSON.stringify(item);
  return Array.isArray(value) ? `[${value.map(text).join()}]` : text(value);
}

export class RosbridgeParameters {
  readonly #peer: RosPeer;
  readonly #calls: Calls;
  readonly #warn: (error: unknown) => void;

  constructor(peer: RosPeer, calls: Calls, warn: (error: unknown) => void) {
    this.#peer = peer;
    this.#calls = calls;
    this.#warn = warn;
  }

  async get(signal: AbortSignal): Promise<RosParameter[]> {
    const nodes = [...this.#peer.services.keys()]
      .map((name) => name.replace(/\/list_parameters$/, ''))
      .filter((node) => this.#isOpen(node));
    if (nodes.length > 0) {
      const found = await inTurns(nodes, (node) =>
        withinMs(NODE_MS, signal, (limit) => this.#listNode(node, limit)).catch(
          (error: unknown) => {
            if (signal.aborted || (error as NetworkError).code === 'disconnected') throw error;
            this.#warn(error);
            return [];
          },
        ),
      );
      return found.flat().slice(0, ROS_LIMITS.parameters);
    }
    const { names } = await this.#calls.call('/rosapi/get_param_names', '{}', signal);
    const listed = listOf(names).filter(isName).slice(0, ROS_LIMITS.parameters);
    return (await inTurns(listed, (name) => this.#getOne(name, signal))).flat();
  }

  async set(parameters: RosParameter[], signal: AbortSignal): Promise<RosParameter[]> {
    const now: RosParameter[] = [];
    for (const node of new Set(parameters.map((parameter) => parameter.node))) {
      const own = parameters.filter((parameter) => parameter.node === node);
      if (this.#isOpen(node)) now.push(...(await this.#setNode(node, own, signal)));
      else for (const parameter of own) now.push(...(await this.#setOne(parameter, signal)));
    }
    return now;
  }

  watch(listener: (changed: RosParameter[]) => void): () => void {
    return this.#peer.subscribe('/parameter_events', (bytes) => {
      const event = assumedCodec('rcl_interfaces/msg/ParameterEvent').decode(bytes);
      const changed = [...listOf(event.new_parameters), ...listOf(event.changed_parameters)]
        .map(fieldsOf)
        .flatMap(({ name, value }) =>
          fromMessage(textOf(event.node), textOf(name), fieldsOf(value)),
        );
      if (changed.length > 0) listener(changed);
    });
  }

  #isOpen(node: string): boolean {
    return ['list', 'get', 'set'].every((verb) =>
      this.#peer.services.get(`${node}/${verb}_parameters`)?.type.startsWith('rcl_interfaces/'),
    );
  }

  async #callNode(
    node: string,
    verb: 'List' | 'Get' | 'Set',
    request: object,
    signal: AbortSignal,
  ): Promise<Message> {
    const type = `rcl_interfaces/srv/${verb}Parameters`;
    const bytes = assumedCodec(`${type}_Request`).encode(request);
    const response = await this.#peer.call(
      `${node}/${verb.toLowerCase()}_parameters`,
      bytes,
      signal,
    );
    return assumedCodec(`${type}_Response`).decode(response);
  }

  async #values(node: string, names: string[], signal: AbortSignal): Promise<Message[]> {
    return listOf((await this.#callNode(node, 'Get', { names }, signal)).values).map(fieldsOf);
  }

  async #getNode(node: string, names: string[], signal: AbortSignal): Promise<RosParameter[]> {
    const values = await this.#values(node, names, signal);
    if (values.length === names.length)
      return names.flatMap((name, index) => fromMessage(node, name, values[index]));
    // A node gives none at all if one of them has no value yet, so the list is halved.
    if (names.length <= 1) return [];
    const half = names.length >> 1;
    const first = await this.#getNode(node, names.slice(0, half), signal);
    return [...first, ...(await this.#getNode(node, names.slice(half), signal))];
  }

  async #listNode(node: string, signal: AbortSignal): Promise<RosParameter[]> {
    const { result } = await this.#callNode(node, 'List', {}, signal);
    return this.#getNode(node, listOf(fieldsOf(result).names).filter(isName), signal);
  }

  async #setNode(node: string, own: RosParameter[], signal: AbortSignal): Promise<RosParameter[]> {
    const names = own.map(({ name }) => name);
    const hasEmpty = own.some(({ value }) => Array.isArray(value) && value.length === 0);
    const present = hasEmpty ? await this.#values(node, names, signal) : [];
    const parameters = own.map((each, index) => ({
      name: each.name,
      value: toMessage(each, present.at(index)),
    }));
    await this.#callNode(node, 'Set', { parameters }, signal);
    return this.#getNode(node, names, signal);
  }

  /** By rosapi's name for it, `/node:name`. */
  async #getOne(full: string, signal: AbortSignal): Promise<RosParameter[]> {
    const answer = await this.#calls.ask('/rosapi/get_param', { name: full }, signal);
    const text = textOf(answer.value);
    if (answer.successful === false || text === '') return [];
    const isText = text.includes('"');
    const isReal = !isText && /\d[.eE]|NaN|Infinity/.test(text);
    const revive = (item: unknown): unknown =>
      !isText && typeof item === 'string' ? Number(item) : item;
    try {
      const parsed = parseJson(text);
      const held = parameterValue(
        Array.isArray(parsed) ? parsed.map(revive) : revive(parsed),
        isReal,
      );
      const [, node = '', name = full] = /^([^:]*):(.+)$/s.exec(full) ?? [];
      return held ? [{ node, name, ...held }] : [];
    } catch (error) {
      this.#warn(error);
      return [];
    }
  }

  async #setOne(parameter: RosParameter, signal: AbortSignal): Promise<RosParameter[]> {
    const name = parameter.node === '' ? parameter.name : `${parameter.node}:${parameter.name}`;
    await this.#calls.ask('/rosapi/set_param', { name, value: toText(parameter) }, signal);
    return this.#getOne(name, signal);
  }
}
