// What an ONNX file says of itself, read with no runtime. Field numbers are those of onnx.proto.
import { formatCount } from '../../formats/limits.ts';
import { SourceError } from '../../formats/problem.ts';
import { POLICY_LIMITS } from './limits.ts';

export interface TensorInfo {
  name: string;
  /** Such as `float32`. */
  type: string;
  /** `null` stands for a size that is left open, such as the batch's. Absent if none is declared. */
  shape?: (number | null)[];
}

export interface OnnxInfo {
  /** Without the weights that old exporters list among them. */
  inputs: TensorInfo[];
  outputs: TensorInfo[];
  metadata: Map<string, string>;
  /** The files that hold its weights, as it names them. */
  externalData: string[];
}

const TYPES =
  'unknown float32 uint8 int8 uint16 int16 int32 int64 string bool float16 float64'.split(' ');
const LFS_POINTER = 'version https://git-lfs';

/** Throws a `SourceError`. */
export function readOnnxInfo(bytes: Uint8Array, file: string): OnnxInfo {
  if (new TextDecoder().decode(bytes.subarray(0, LFS_POINTER.length)) === LFS_POINTER)
    throw new SourceError(
      { file },
      'this is a Git LFS pointer, not the model',
      'Run "git lfs pull".',
    );
  return new ModelReader(file).model(bytes);
}

/** How many numbers a tensor holds, with a batch of one. Undefined if the file leaves that open. */
export function tensorSize({ shape }: TensorInfo): number | undefined {
  if (!shape || shape.at(-1) === null) return undefined;
  return shape.reduce<number>((product, size) => product * (size ?? 1), 1);
}

class ModelReader {
  readonly #file: string;
  readonly #externalData = new Set<string>();
  #visited = 0;

  constructor(file: string) {
    this.#file = file;
  }

  model(bytes: Uint8Array): OnnxInfo {
    const [graph] = this.#parts(bytes, 7);
    if (!graph) throw this.#damaged('it has no graph');
    const weights = new Set(this.#parts(graph, 5).map((tensor) => this.#text(tensor, 8)));
    const values = (field: number): TensorInfo[] =>
      this.#few(this.#parts(graph, field)).map((value) => this.#valueInfo(value));
    this.#findExternalData(graph, 0);
    return {
      inputs: values(11).filter(({ name }) => !weights.has(name)),
      outputs: values(12),
      metadata: this.#entries(bytes, 14),
      externalData: this.#few([...this.#externalData]),
    };
  }

  #valueInfo(value: Uint8Array): TensorInfo {
    const name = this.#text(value, 1);
    const [tensor] = this.#parts(value, 2).flatMap((type) => this.#parts(type, 1));
    if (!tensor) return { name, type: 'unknown' };
    const type = TYPES[this.#number(tensor, 1) ?? 0] ?? 'unknown';
    const [shape] = this.#parts(tensor, 2);
    if (!shape) return { name, type };
    // Some exporters write an open size as 0 or −1.
    const sizes = this.#few(this.#parts(shape, 1)).map(
      (dimension) => this.#number(dimension, 1) ?? 0,
    );
    return { name, type, shape: sizes.map((size) => (size > 0 && size < 2 ** 53 ? size : null)) };
  }

  /** Weights are initializers, or attributes of nodes, which may hold graphs of their own. */
  #findExternalData(graph: Uint8Array, depth: number): void {
    if (depth > POLICY_LIMITS.onnxDepth) throw this.#over(POLICY_LIMITS.onnxDepth, 'nested graphs');
    const attributes = this.#parts(graph, 1).flatMap((node) => this.#parts(node, 5));
    const constants = attributes.flatMap((attribute) => this.#parts(attribute, 5, 10));
    for (const tensor of [...this.#parts(graph, 5), ...constants]) {
      const location = this.#number(tensor, 14) === 1 && this.#entries(tensor, 13).get('location');
      if (location) this.#externalData.add(location);
    }
    for (const attribute of attributes)
      for (const inner of this.#parts(attribute, 6, 11)) this.#findExternalData(inner, depth + 1);
  }

  #entries(message: Uint8Array, field: number): Map<string, string> {
    const entries = this.#few(this.#parts(message, field));
    return new Map(entries.map((entry) => [this.#text(entry, 1), this.#text(entry, 2)]));
  }

  #text(message: Uint8Array, field: number): string {
    const bytes = this.#parts(message, field).at(-1) ?? new Uint8Array();
    if (bytes.length > POLICY_LIMITS.onnxTextBytes)
      throw this.#over(POLICY_LIMITS.onnxTextBytes, 'bytes in one text');
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  }

  #number(message: Uint8Array, field: number): number | undefined {
    return this.#values(message, [field]).findLast((value) => typeof value === 'number');
  }

  #parts(message: Uint8Array, ...fields: number[]): Uint8Array[] {
    return this.#values(message, fields).filter((value) => typeof value !== 'number');
  }

  /** The varints and the length-delimited values of some fields of a message. */
  #values(message: Uint8Array, fields: number[]): (number | Uint8Array)[] {
    const values: (number | Uint8Array)[] = [];
    let at = 0;
    const varint = (): number => {
      for (let value = 0, i = 0; i < 10 && at < message.length; i++) {
        const byte = message[at++];
        value += (byte & 127) * 128 ** i;
        if (byte < 128) return value;
      }
      throw this.#damaged('a number in it is cut short');
    };
    while (at < message.length) {
      if (++this.#visited > POLICY_LIMITS.onnxFields)
        throw this.#over(POLICY_LIMITS.onnxFields, 'fields');
      const tag = varint();
      const [wanted, wire] = [fields.includes(Math.floor(tag / 8)), tag % 8];
      if (tag < 8 || ![0, 1, 2, 5].includes(wire)) throw this.#damaged('it is not protobuf');
      const value = wire === 1 ? 8 : wire === 5 ? 4 : varint();
      const end = wire === 0 ? at : at + value;
      if (end > message.length) throw this.#damaged('it is cut short');
      if (wanted && wire === 0) values.push(value);
      if (wanted && wire === 2) values.push(message.subarray(at, end));
      at = end;
    }
    return values;
  }

  #few<T>(items: T[]): T[] {
    if (items.length <= POLICY_LIMITS.onnxEntries) return items;
    throw this.#over(POLICY_LIMITS.onnxEntries, 'entries in one list');
  }

  #damaged(sign: string): SourceError {
    const cause = `this is not a whole ONNX model: ${sign}`;
    return new SourceError({ file: this.#file }, cause, 'Export it as ONNX, or copy it again.');
  }

  #over(limit: number, what: string): SourceError {
    const cause = `the model has more than ${formatCount(limit)} ${what}`;
    return new SourceError({ file: this.#file }, cause, 'Export a simpler one.');
  }
}
