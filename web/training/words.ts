// A training in words.
import type { ProgressMessage } from '../../worker/learning/training/messages.ts';

export const count = (value: number): string => value.toLocaleString('en-US');

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const STATES = new Map([
  ['paused', 'Paused'],
  ['evaluating', 'Evaluating'],
  ['finished', 'Finished'],
  ['stopped', 'Stopped'],
  ['failed', 'Failed'],
]);

export function stateOf({ state, seconds_left }: ProgressMessage): string {
  return STATES.get(state) ?? (Number.isNaN(seconds_left) ? 'Gathering samples' : 'Learning');
}

export function share({
  iteration,
  iterations,
}: {
  iteration: number;
  iterations: number;
}): string {
  return `${Math.floor((100 * iteration) / Math.max(iterations, 1))}%`;
}
