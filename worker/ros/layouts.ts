// A peer's layouts, read when first needed so that a bad one spoils only its own topic or service.
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import type { MessageDefinition } from '../messages/definition.ts';
import { MessageRegistry } from '../messages/registry.ts';
import { codecFromSchema } from '../messages/schema.ts';
import type { Layout } from '../network/directory.ts';
import { NetworkError, toError } from '../network/errors.ts';

const standard = new MessageRegistry();

/** `pkg/Name` in full. */
export function qualified(type: string, folder: 'msg' | 'srv' | 'action'): string {
  return type.replace(/^([^/]+)\/([^/]+)$/, `$1/${folder}/$2`);
}

export function standardCodec(type: string): Codec | undefined {
  return /^\w+\/(?:msg\/\w+|\w+\/\w+_\w+)$/.test(type) && standard.has(type)
    ? standard.codec(type)
    : undefined;
}

function standardDefinition(type: string): MessageDefinition | undefined {
  return standardCodec(type)?.definition;
}

/** Its `schema` is the codec's own, complete and as `ros2msg`, or empty if there is no codec. */
export function lazyLayout(name: string, read: () => Codec): Layout {
  let result: Codec | Error | undefined;
  function settle(): Codec | Error {
    try {
      return (result ??= read());
    } catch (cause) {
      const message = `The schema of ${quote(name)} cannot be used. ${toError(cause).message}`;
      return (result = new NetworkError('protocol', message, { cause }));
    }
  }
  return {
    get schema() {
      const codec = settle();
      return codec instanceof Error ? '' : codec.schema;
    },
    codec() {
      const codec = settle();
      if (codec instanceof Error) throw codec;
      return codec;
    },
  };
}

/** The codec of a standard type, for a server that has no definition of it. */
export function assumedCodec(type: string): Codec {
  const codec = standardCodec(type);
  if (codec) return codec;
  throw new Error(
    `The server gave no definition of ${quote(type)}. Source the workspace of its package before starting the server.`,
  );
}

/** Servers leave out types that their own readers know, and send no text for one that they lack. */
export function codecFromText(type: string, text: string): Codec {
  const assumed = text.trim() === '' ? standardCodec(type) : undefined;
  return assumed ?? codecFromSchema(type, text, standardDefinition);
}
