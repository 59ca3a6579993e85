// A policy's manifest as a file.
import { Document, isScalar, visit } from 'yaml';
import { readScalar } from '../../parameters/scalar-text.ts';
import { checkManifest } from './check-manifest.ts';
import { readChecked } from './data-checks.ts';
import { hasKey } from './has-key.ts';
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
