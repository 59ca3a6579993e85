import { quote } from '../formats/problem.ts';
import { type Codec, createCodec, type DecodeOptions, missingTypes } from './codec.ts';
import type { Message, MessageDefinition } from './definition.ts';
import { BUILT_IN } from './generated/built-in.ts';
import { MessageError } from './message-error.ts';
import { type InterfaceDefinition, parseInterface } from './parse.ts';
import { fullTypeName, kindOf, messageTypesOf } from './type-name.ts';

/** Each built-in message's way to its definition, which is parsed on first use. */
const builtIn = new Map<string, () => MessageDefinition>();
for (const [type, text] of BUILT_IN) {
  let parsed: InterfaceDefinition | undefined;
  messageTypesOf(type).forEach((name, index) => {
    builtIn.set(name, () => (parsed ??= parseInterface(type, text)).messages[index]);
  });
}

/** The known types: the standard ROS 2 ones, Sultana's own, and any that are added. */
export class MessageRegistry {
  readonly #added = new Map<string, MessageDefinition>();
  readonly #codecs = new Map<string, Codec>();
  readonly #lookup = (type: string): MessageDefinition | undefined =>
    this.#added.get(type) ?? builtIn.get(type)?.();

  /**
   * Adds or replaces a message, service or action. What it uses may be added later. Errors in
   * the text are reported against `file`.
   */
  add(type: string, text: string, file?: string): void {
    for (const message of parseInterface(type, text, file).messages) {
      this.#added.set(message.type, message);
      this.#forgetCodecs(message.type);
    }
  }

  /** @internal Takes back what `add` added. */
  remove(type: string): void {
    for (const message of messageTypesOf(fullTypeName(type))) {
      this.#added.delete(message);
      this.#forgetCodecs(message);
    }
  }

  /** Whether a message, service or action is defined, even if something that it uses is not. */
  has(type: string): boolean {
    const names = messageTypesOf(fullTypeName(type));
    return names.every((name) => this.#added.has(name) || builtIn.has(name));
  }

  /** The full name of every message, with the parts of services and actions, in order. */
  types(): string[] {
    return [...new Set([...builtIn.keys(), ...this.#added.keys()])].sort();
  }

  /** What `type` needs, or without it what all the added types need, that is not defined. */
  missing(type?: string): string[] {
    if (type === undefined) return missingTypes([...this.#added.values()], this.#lookup);
    const full = fullTypeName(type);
    if (!this.has(full)) return [full];
    const roots = messageTypesOf(full).flatMap((name) => this.#lookup(name) ?? []);
    return missingTypes(roots, this.#lookup);
  }

  /** A codec keeps the definitions that it was made with, whatever is added later. */
  codec(type: string): Codec {
    let codec = this.#codecs.get(type);
    if (codec) return codec;
    const full = fullTypeName(type);
    const definition = this.#lookup(full);
    if (!definition) throw this.#unknown(full);
    codec = this.#codecs.get(full) ?? createCodec(definition, this.#lookup);
    this.#codecs.set(type, codec).set(full, codec);
    return codec;
  }

  create(type: string): Message {
    return this.codec(type).create();
  }

  encode(type: string, value: object): Uint8Array<ArrayBuffer> {
    return this.codec(type).encode(value);
  }

  decode(type: string, bytes: Uint8Array, options?: DecodeOptions): Message {
    return this.codec(type).decode(bytes, options);
  }

  #forgetCodecs(message: string): void {
    for (const [name, codec] of this.#codecs)
      if (codec.type === message || codec.nested.has(message)) this.#codecs.delete(name);
  }

  #unknown(type: string): MessageError {
    if (this.has(type)) {
      const [first, second] = messageTypesOf(type);
      const remedy = `Name one of its messages, such as ${first} or ${second}.`;
      return new MessageError(`The ${kindOf(type)} ${type} is not itself a message. ${remedy}`);
    }
    const ending = `/${type.split('/').at(-1)}`.toLowerCase();
    const similar = this.types().find((name) => name.toLowerCase().endsWith(ending));
    const remedy = similar ? `Did you mean ${similar}?` : 'Add its definition first.';
    return new MessageError(`The type ${quote(type)} is not defined. ${remedy}`);
  }
}
