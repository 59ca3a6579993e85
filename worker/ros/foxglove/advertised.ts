// The channels and services that a Foxglove server advertises.
import { formatBytes, formatCount } from '../../formats/limits.ts';
import { quote } from '../../formats/problem.ts';
import type { Codec } from '../../messages/codec.ts';
import { schemaFromIdl } from '../idl.ts';
import { assumedCodec, codecFromText, lazyLayout, qualified, standardCodec } from '../layouts.ts';
import { ROS_LIMITS } from '../limits.ts';
import type { RosService, RosTopic } from '../ros-peer.ts';
import { type Fields, fieldsOf, isFields, isName, malformed, textOf } from '../untrusted.ts';

export interface Advertisement<Entry> {
  readonly id: number;
  readonly entry: Entry;
  /** Of its messages. Empty where the server leaves that to the client. */
  readonly encoding: string;
  /** All that was said of it, but for its id. */
  readonly text: string;
}

/** ROS lets one name have several types. The one that was advertised last stands for it. */
export class Advertised<Entry extends { readonly name: string }> {
  readonly entries = new Map<string, Entry>();
  readonly #byId = new Map<unknown, Advertisement<Entry>>();
  readonly #byName = new Map<string, Advertisement<Entry>[]>();
  #characters = 0;

  has(id: number): boolean {
    return this.#byId.has(id);
  }

  named(name: string): Advertisement<Entry> | undefined {
    return this.#byName.get(name)?.at(-1);
  }

  /** Gives the names that it touched. */
  add(advertisement: Advertisement<Entry>): string[] {
    const { id, entry, text } = advertisement;
    if (this.#byId.get(id)?.text === text) return [];
    const { entries, schemaCharacters } = ROS_LIMITS;
    if (this.#byId.size >= entries || this.#characters + text.length > schemaCharacters) {
      const limits = `${formatCount(entries)} names or ${formatBytes(schemaCharacters)} of schemas`;
      throw malformed(`more than ${limits}, so ${quote(entry.name)} is left out`);
    }
    const removed = this.remove(id);
    this.#characters += text.length;
    this.#byId.set(id, advertisement);
    this.#list(entry.name, [...(this.#byName.get(entry.name) ?? []), advertisement]);
    return [...removed, entry.name];
  }

  remove(id: unknown): string[] {
    const gone = this.#byId.get(id);
    if (!gone) return [];
    const { name } = gone.entry;
    this.#byId.delete(id);
    this.#characters -= gone.text.length;
    this.#list(name, this.#byName.get(name)?.filter((other) => other !== gone) ?? []);
    return [name];
  }

  #list(name: string, advertisements: Advertisement<Entry>[]): void {
    const last = advertisements.at(-1);
    if (last) {
      this.#byName.set(name, advertisements);
      this.entries.set(name, last.entry);
    } else {
      this.#byName.delete(name);
      this.entries.delete(name);
    }
  }
}

interface Schema {
  encoding: string;
  schemaEncoding: string;
  schema: string;
}

function schemaOf({ encoding, schemaEncoding, schema }: Fields): Schema {
  return {
    encoding: textOf(encoding),
    schemaEncoding: textOf(schemaEncoding),
    schema: textOf(schema),
  };
}

function codecOf(type: string, { encoding, schemaEncoding, schema }: Schema): Codec {
  if (!['', 'cdr', 'json'].includes(encoding)) {
    throw new Error(
      `Its messages are ${quote(encoding)}, and only cdr and json are read. Publish it as a ROS 2 message.`,
    );
  }
  // The old form of a service does not say which of the two its schema is.
  if (schemaEncoding === 'ros2idl' || /^=+\s+IDL: /.test(schema))
    return codecFromText(type, schemaFromIdl(type, schema));
  if (schemaEncoding === 'ros2msg') return codecFromText(type, schema);
  if (schemaEncoding === '' && encoding !== 'json') return codecFromText(type, schema);
  const codec = standardCodec(type);
  if (codec) return codec;
  throw new Error(
    `It is written as ${quote(schemaEncoding || 'jsonschema')}, and only ros2msg and ros2idl are read. Give the type a .msg file.`,
  );
}

function isId(id: unknown): id is number {
  return typeof id === 'number' && Number.isSafeInteger(id) && id >= 0;
}

export function readChannel(value: unknown): Advertisement<RosTopic> {
  const fields = fieldsOf(value);
  const { id, topic: name, schemaName } = fields;
  if (!isId(id) || !isName(name)) throw malformed('a channel with no usable id or topic');
  const type = isName(schemaName) ? qualified(schemaName, 'msg') : '';
  const schema = schemaOf(fields);
  // foxglove_bridge gives neither an encoding nor a schema when it cannot find the definition.
  const isUnknown = schema.encoding === '' && schema.schema === '';
  const layout = lazyLayout(name, () => (isUnknown ? assumedCodec(type) : codecOf(type, schema)));
  const text = JSON.stringify([name, type, schema]);
  return { id, entry: { name, type, layout }, encoding: schema.encoding, text };
}

export function readService(value: unknown): Advertisement<RosService> {
  const fields = fieldsOf(value);
  const { id, name } = fields;
  if (!isId(id) || !isName(name)) throw malformed('a service with no usable id or name');
  const type = isName(fields.type) ? qualified(fields.type, 'srv') : '';
  const [request, response] = ['request', 'response'].map((side) => {
    const given = fields[side];
    return schemaOf(isFields(given) ? given : { schema: fields[`${side}Schema`] });
  });
  const entry = {
    name,
    type,
    request: lazyLayout(name, () => codecOf(`${type}_Request`, request)),
    response: lazyLayout(name, () => codecOf(`${type}_Response`, response)),
  };
  const text = JSON.stringify([name, type, request, response]);
  return { id, entry, encoding: request.encoding, text };
}
