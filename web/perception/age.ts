import { fixed } from '../controls/format.ts';

export function formatAge(ms: number): string {
  if (ms < 995) return `${Math.round(ms / 10) * 10} ms`;
  return ms < 100_000
    ? `${fixed(ms / 1000, ms < 10_000 ? 1 : 0)} s`
    : `${Math.floor(ms / 60_000)} min`;
}
