// Writes the TypeScript side of the memory layout: a view class for each shared struct, and the enums.
import { realCount, storageName, type Field, type Struct } from './structs.ts';

/** Where the compiler put a field, or the struct's size when no field is named. */
export type OffsetOf = (struct: string, field?: string) => number;

function accessors(field: Field, offset: number, structs: Map<string, Struct>): string {
  const { name, type } = field;
  const at = `this.address + ${offset}`;
  if (field.embedded) {
    return `get ${name}(): Float64Array { return this.heap.reals(${at}, ${realCount(type, structs)}); }`;
  }
  const pair = (valueType: string, get: string, set: string): string =>
    `get ${name}(): ${valueType} { return ${get}; }\n  set ${name}(value: ${valueType}) { ${set}; }`;
  if (type === 'bool') {
    return pair('boolean', `this.heap.u8[${at}] !== 0`, `this.heap.u8[${at}] = value ? 1 : 0`);
  }
  // Enums, counts and pointers are all 32 bits wide.
  const slot = ['f64', 'u64'].includes(type)
    ? `this.heap.${type}[(${at}) >> 3]`
    : `this.heap.i32[(${at}) >> 2]`;
  return pair(type === 'u64' ? 'bigint' : 'number', slot, `${slot} = value`);
}

function viewClass(struct: Struct, structs: Map<string, Struct>, offsetOf: OffsetOf): string {
  const stride = Math.ceil(offsetOf(struct.name) / 16) * 16;
  const members = struct.fields.map((field) =>
    accessors(field, offsetOf(struct.name, storageName(field)), structs),
  );
  return [
    `export class ${struct.name}View extends StructView<Kernel> {`,
    `  static readonly stride = ${stride};`,
    ...members.map((member) => `  ${member}`),
    '}',
  ].join('\n');
}

export function writeViews(
  sources: string[],
  structs: Map<string, Struct>,
  offsetOf: OffsetOf,
): string {
  const enums = sources.flatMap((source) => [
    ...source.matchAll(/@shared[\s*]*\/\s*(export enum .*?^\})/gms),
  ]);
  const shared = [...structs.values()].filter((struct) => struct.shared);
  return [
    "import { StructView } from '../../simulation/heap.ts';",
    ...enums.map(([, declaration]) => declaration),
    ...shared.map((struct) => viewClass(struct, structs, offsetOf)),
  ].join('\n\n');
}

/** The module's exports, as an interface. Pointers and enums cross as numbers. */
export function writeExports(signatures: Map<string, string[]>): string {
  const methods = [...signatures].map(
    ([name, parameters]) =>
      `  ${name}(${parameters.map((p) => `${p}: number`).join(', ')}): number;`,
  );
  // Not `WebAssembly.Memory`, which a program without the DOM's types does not know.
  const memory = '  memory: { readonly buffer: ArrayBuffer };';
  return ['export interface Kernel {', memory, ...methods, '}'].join('\n');
}
