// A policy's manifest as a file.
import { Document, isScalar, visit } from 'yaml';
import { decodeText } from '../../formats/text.ts';
import { PARAMETER_LIMITS } from '../../parameters/limits.ts';
import { readScalar } from '../../parameters/scalar-text.ts';
import { checkManifest } from './check-manifest.ts';
import { readChecked } from './data-checks.ts';
import type { PolicyManifest } from './manifest-types.ts';

export { TERM_NAMES } from './check-manifest.ts';
export * from './manifest-types.ts';
export { actionSize, observationSize, termSizes, type TermSize } from './term-sizes.ts';

/** From YAML or JSON. Throws a `SourceError`. */
export function readManifest(content: string | Uint8Array, file: string): PolicyManifest {
  return readChecked(content, file, checkManifest);
}

/** Whether a file means to be a manifest, even one that `readManifest` would refuse. */
export function isManifest(content: string | Uint8Array): boolean {
  return hasKey(content, 'sultanaPolicy');
}

/** Whether YAML or JSON text has a key, found without parsing it. */
export function hasKey(content: string | Uint8Array, key: string): boolean {
  if (content.length > PARAMETER_LIMITS.fileBytes) return false;
  const text = typeof content === 'string' ? content : decodeText(content);
  // An ONNX file may hold a manifest, and is not one.
  if (text.includes('\0')) return false;
  return new RegExp(`(?:^\\uFEFF?|[{,])[ \\t]*["']?${key}["']?[ \\t]*:`, 'm').test(text);
}

/** As YAML, with each term and each list of numbers or names in brackets. */
export function writeManifest(manifest: PolicyManifest): string {
  const document = new Document(manifest, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_key, scalar) {
      const { value } = scalar;
      if (typeof value === 'string' && readScalar(value) !== value) scalar.type = 'QUOTE_DOUBLE';
    },
    Seq(_key, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(key, map) {
      map.flow = typeof key === 'number';
    },
  });
  return document.toString({ lineWidth: 120, flowCollectionPadding: false });
}
