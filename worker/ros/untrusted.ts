// Readers for what a server sent, which may be anything.
import { NetworkError } from '../network/errors.ts';
import { ROS_LIMITS } from './limits.ts';

export type Fields = Record<string, unknown>;

export function malformed(what: string): NetworkError {
  return new NetworkError('protocol', `The server sent ${what}.`);
}

export function isFields(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '' && value.length <= ROS_LIMITS.nameCharacters;
}

/** A server's own words, short and with nothing that a terminal would obey. */
export function wordsOf(value: unknown): string {
  const words = textOf(value).slice(0, ROS_LIMITS.warningCharacters);
  return words.replace(/\p{Cc}+/gu, ' ').trim() || 'no reason was given';
}
