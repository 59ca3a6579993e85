import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const samplePath = (name: string): string => join(import.meta.dirname, 'samples', name);
export const sampleBytes = (name: string): Uint8Array<ArrayBuffer> =>
  new Uint8Array(readFileSync(samplePath(name)));
export const sampleText = (name: string): string => readFileSync(samplePath(name), 'utf8');
export const sampleLines = (name: string): string[] => sampleText(name).trim().split('\n');
