// A robot brings its own layouts, so any field may be missing or of another type.
import type { Message } from '../messages/definition.ts';

export const fields = (value: unknown): Message => Object(value) as Message;

export const real = (value: unknown): number => (typeof value === 'number' ? value : NaN);

export const text = (value: unknown): string => (typeof value === 'string' ? value : '');

export const items = (value: unknown): ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<unknown>) : [];
