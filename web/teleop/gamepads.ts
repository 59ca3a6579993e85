// A browser sends no events for a pad's sticks, so they are polled.
import { create } from 'zustand';
import { stop } from '../store/stop.ts';
import {
  changeSpeedLimit,
  grip,
  interrupted,
  isDistracted,
  move,
  press,
  release,
  takeControl,
  ungrip,
} from './driving.ts';
import {
  type PadButton,
  type PadMapping,
  type PadMappings,
  readMappings,
  STANDARD,
  writeMappings,
} from './pad-mapping.ts';
import { PadReader } from './pad-reader.ts';
import { isZero } from './pilot.ts';

const KEY = 'sultana.gamepads';
const ACTIONS: Record<PadButton, (id: string) => unknown> = {
  stop,
  take: takeControl,
  deadman: grip,
  slower: () => changeSpeedLimit(-1),
  faster: () => changeSpeedLimit(1),
};

interface PadsState {
  /** `waiting` while every pad has yet to be centred. */
  status: 'none' | 'waiting' | 'ready';
  mappings: PadMappings;
}

function savedMappings(): PadMappings {
  try {
    return readMappings(localStorage.getItem(KEY) ?? '');
  } catch {
    return new Map();
  }
}

export const usePads = create<PadsState>(() => ({ status: 'none', mappings: savedMappings() }));

const readers = new Map<string, PadReader>();
interrupted.add(() => readers.forEach((reader) => reader.disarm()));

export function mappingOf(id: string, { mappings } = usePads.getState()): PadMapping {
  return mappings.get(id) ?? STANDARD;
}

export function setMapping(id: string, mapping: PadMapping): void {
  const others = [...usePads.getState().mappings].filter(([other]) => other !== id);
  const mappings = new Map([...others, [id, mapping]]);
  usePads.setState({ mappings });
  try {
    localStorage.setItem(KEY, writeMappings(mappings));
  } catch {
    // Storage is blocked or full: the mapping lasts for this visit.
  }
}

export function connectedPads(): Gamepad[] {
  try {
    return navigator.getGamepads().filter((pad): pad is Gamepad => pad?.connected === true);
  } catch {
    // The page is not allowed to see any.
    return [];
  }
}

export function pollPads(): void {
  const pads = new Map(connectedPads().map((pad) => [`pad ${pad.index} ${pad.id}`, pad]));
  for (const id of readers.keys()) {
    if (pads.has(id)) continue;
    readers.delete(id);
    release(id);
    ungrip(id);
  }
  for (const [id, pad] of pads) {
    const reader = readers.get(id) ?? new PadReader();
    readers.set(id, reader);
    const away = isDistracted() || !document.hasFocus();
    if (away) reader.disarm();
    const { axes, deflected, presses } = reader.read(pad, mappingOf(pad.id), performance.now());
    if (presses.includes('stop')) stop();
    else if (!away) for (const role of presses) ACTIONS[role](id);
    if (away || !reader.isDown('deadman')) ungrip(id);

    if (isZero(axes) || !reader.armed) release(id);
    else if (!deflected) move(id, { axes });
    else if (!press(id, 'gamepad', { axes })) reader.disarm();
  }
  const ready = [...readers.values()].some(({ armed }) => armed);
  const status = ready ? 'ready' : readers.size > 0 ? 'waiting' : 'none';
  if (status !== usePads.getState().status) usePads.setState({ status });
}
