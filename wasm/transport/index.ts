// What the host may call. One instance serves all the streams of a Raft.
import { addressOf } from '../memory';
import { Decoder } from './decoder';
import { Ring } from './ring';
import { SendWindow } from './send-window';

export { allocate, release } from '../memory';
export { createDecoder, destroyDecoder } from './decoder';
export { createSendWindow, destroySendWindow } from './send-window';

/** Zero if the ring does not reach it. */
export function slotAt(ring: Ring, sequence: i32): usize {
  return ring.has(sequence) ? addressOf(ring[sequence]) : 0;
}

export function addSource(decoder: Decoder, sequence: i32, data: usize, bytes: i32): bool {
  return decoder.addSource(sequence, data, bytes);
}

export function addRepair(
  decoder: Decoder,
  key: u32,
  first: i32,
  count: i32,
  data: usize,
  bytes: i32,
): void {
  decoder.addRepair(key, first, count, data, bytes);
}

export function knows(decoder: Decoder, sequence: i32): bool {
  return decoder.knows(sequence);
}

export function forget(decoder: Decoder, first: i32): void {
  decoder.dropTo(first);
}

export function append(window: SendWindow, bytes: i32, deadlineMs: f64): usize {
  return window.append(bytes, deadlineMs);
}

export function countFlight(window: SendWindow, sequence: i32, change: i32): void {
  window.countFlight(sequence, change);
}

export function expire(window: SendWindow, arrivalMs: f64): void {
  window.expire(arrivalMs);
}

export function dropTo(window: SendWindow, first: i32): void {
  window.dropTo(first);
}

export function distrust(window: SendWindow): void {
  window.distrust();
}

export function survey(window: SendWindow): void {
  window.survey();
}

export function nextLacking(window: SendWindow, from: i32): i32 {
  return window.nextLacking(from);
}

export function repairBytes(window: SendWindow, first: i32, count: i32): i32 {
  return window.repairBytes(first, count);
}

export function encode(window: SendWindow, key: u32, first: i32, count: i32, out: usize): void {
  window.encode(key, first, count, out);
}
