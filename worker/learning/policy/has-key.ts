import { decodeText } from '../../formats/text.ts';
import { PARAMETER_LIMITS } from '../../parameters/limits.ts';

/** Whether YAML or JSON text has a key, found without parsing it. */
export function hasKey(content: string | Uint8Array, key: string): boolean {
  if (content.length > PARAMETER_LIMITS.fileBytes) return false;
  const text = typeof content === 'string' ? content : decodeText(content);
  // An ONNX file may hold a manifest, and is not one.
  if (text.includes('\0')) return false;
  return new RegExp(`(?:^\\uFEFF?|[{,])[ \\t]*["']?${key}["']?[ \\t]*:`, 'm').test(text);
}
