// Writes a graph as an ONNX file. Field numbers are those of onnx.proto.
import { float, integer, join, message, text } from './protobuf.ts';

export interface OnnxValue {
  name: string;
  /** Of float32. A name stands for a size that is left open. */
  shape: readonly (number | string)[];
}

export interface OnnxTensor {
  name: string;
  shape: readonly number[];
  /** Row-major. */
  data: Float32Array | BigInt64Array;
  /** Where the data is kept instead, which is the caller's to write: see `tensorBytes`. */
  external?: { location: string; offset: number };
}

export type OnnxAttribute =
  { int: number } | { float: number } | { ints: readonly number[] } | { text: string };

export interface OnnxNode {
  /** Such as `Gemm`. */
  op: string;
  inputs: readonly string[];
  outputs: readonly string[];
  attributes?: Record<string, OnnxAttribute>;
}

export interface OnnxModel {
  name?: string;
  /** 13 by default. */
  opset?: number;
  inputs: readonly OnnxValue[];
  outputs: readonly OnnxValue[];
  /** Each after those that it reads. */
  nodes: readonly OnnxNode[];
  initializers?: readonly OnnxTensor[];
  metadata?: Record<string, string>;
}

const IR_VERSION = 8;
const DataType = { Float: 1, Int64: 7 } as const;
const AttributeType = { Float: 1, Int: 2, String: 3, Ints: 7 } as const;

export function writeOnnx(model: OnnxModel): Uint8Array {
  const {
    name = 'policy',
    opset = 13,
    inputs,
    outputs,
    nodes,
    initializers = [],
    metadata = {},
  } = model;
  return join([
    integer(1, IR_VERSION),
    text(2, 'Sultana'),
    message(7, [
      ...nodes.map((node) => message(1, nodeFields(node))),
      text(2, name),
      ...initializers.map((tensor) => message(5, tensorFields(tensor))),
      ...inputs.map((value) => message(11, valueFields(value))),
      ...outputs.map((value) => message(12, valueFields(value))),
    ]),
    message(8, [text(1, ''), integer(2, opset)]),
    ...entries(14, metadata),
  ]);
}

/** Little-endian, as ONNX and every machine that runs WebAssembly have it. */
export function tensorBytes({ data }: Pick<OnnxTensor, 'data'>): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

function nodeFields({ op, inputs, outputs, attributes = {} }: OnnxNode): Uint8Array[] {
  return [
    ...inputs.map((input) => text(1, input)),
    ...outputs.map((output) => text(2, output)),
    text(4, op),
    ...Object.entries(attributes).map(([name, value]) =>
      message(5, [text(1, name), ...attributeFields(value)]),
    ),
  ];
}

function attributeFields(value: OnnxAttribute): Uint8Array[] {
  if ('int' in value) return [integer(3, value.int), integer(20, AttributeType.Int)];
  if ('text' in value) return [text(4, value.text), integer(20, AttributeType.String)];
  if ('ints' in value)
    return [...value.ints.map((int) => integer(8, int)), integer(20, AttributeType.Ints)];
  return [float(2, value.float), integer(20, AttributeType.Float)];
}

function tensorFields({ name, shape, data, external }: OnnxTensor): Uint8Array[] {
  if (shape.reduce((a, b) => a * b, 1) !== data.length)
    throw new RangeError(
      `The tensor "${name}" has ${data.length} numbers for the shape [${shape.join(', ')}].`,
    );
  const content = external
    ? [
        ...entries(13, {
          location: external.location,
          offset: `${external.offset}`,
          length: `${data.byteLength}`,
        }),
        integer(14, 1),
      ]
    : [message(9, [tensorBytes({ data })])];
  const type = data instanceof Float32Array ? DataType.Float : DataType.Int64;
  return [...shape.map((size) => integer(1, size)), integer(2, type), text(8, name), ...content];
}

function valueFields({ name, shape }: OnnxValue): Uint8Array[] {
  const dimensions = shape.map((size) =>
    message(1, [typeof size === 'number' ? integer(1, size) : text(2, size)]),
  );
  return [
    text(1, name),
    message(2, [message(1, [integer(1, DataType.Float), message(2, dimensions)])]),
  ];
}

function entries(field: number, record: Record<string, string>): Uint8Array[] {
  return Object.entries(record).map(([key, value]) =>
    message(field, [text(1, key), text(2, value)]),
  );
}
