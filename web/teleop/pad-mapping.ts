// Which axes and buttons of a gamepad do what, and how that is stored.
import { clamp } from '../../worker/math/scalar.ts';
import { fields } from '../store/readings.ts';

export const PAD_AXES = ['forward', 'left', 'yaw'] as const;
export const PAD_BUTTONS = ['stop', 'take', 'slower', 'faster', 'deadman'] as const;
export type PadAxis = (typeof PAD_AXES)[number];
export type PadButton = (typeof PAD_BUTTONS)[number];

export interface AxisMapping {
  index: number;
  /** A pad's axes grow to the right and toward the player, and ours the other way. This undoes that. */
  inverted: boolean;
  /** The share of the travel that counts as the centre. */
  deadZone: number;
}

export interface PadMapping {
  axes: Record<PadAxis, AxisMapping>;
  buttons: Record<PadButton, number>;
}

/** By the name that the browser gives the pad. */
export type PadMappings = ReadonlyMap<string, PadMapping>;

/** What is read of a `Gamepad`. */
export interface PadState {
  axes: readonly number[];
  buttons: readonly { pressed: boolean }[];
}

export const DEAD_ZONE = { least: 0.02, usual: 0.12, most: 0.5 };
const VERSION = 1;
const MOST_PADS = 16;
const MOST_INDEX = 255;
/** How far an axis must move to be the one that is meant. */
const DELIBERATE = 0.5;

const axis = (index: number): AxisMapping => ({
  index,
  inverted: false,
  deadZone: DEAD_ZONE.usual,
});

/** In the W3C's standard layout: the two sticks, the right face button, Start, the bumpers and the left trigger. */
export const STANDARD: PadMapping = {
  axes: { forward: axis(1), left: axis(0), yaw: axis(2) },
  buttons: { stop: 1, take: 9, slower: 4, faster: 5, deadman: 6 },
};

/** From −1 to 1, rising from zero at the edge of the dead zone. */
export function beyondDeadZone(value: number, deadZone: number): number {
  if (!Number.isFinite(value) || Math.abs(value) <= deadZone) return 0;
  return Math.sign(value) * Math.min((Math.abs(value) - deadZone) / (1 - deadZone), 1);
}

export function readAxis({ axes }: PadState, { index, inverted, deadZone }: AxisMapping): number {
  return beyondDeadZone(inverted ? axes[index] : -axes[index], deadZone);
}

export function withAxis(
  mapping: PadMapping,
  role: PadAxis,
  change: Partial<AxisMapping>,
): PadMapping {
  return { ...mapping, axes: { ...mapping.axes, [role]: { ...mapping.axes[role], ...change } } };
}

/**
 * Gives `role` to whatever has moved since `rest`, if anything has. A role that had that axis or
 * button gets this one's in exchange, so Stop always has a button of its own.
 */
export function learn(
  mapping: PadMapping,
  role: PadAxis | PadButton,
  rest: PadState,
  now: PadState,
): PadMapping | undefined {
  const { axes, buttons } = mapping;
  if (role === 'forward' || role === 'left' || role === 'yaw') {
    // A stick that springs back to its centre was not pushed.
    const index = now.axes.findIndex(
      (value, i) => Math.min(Math.abs(value - rest.axes[i]), Math.abs(value)) > DELIBERATE,
    );
    if (index < 0) return undefined;
    const other = PAD_AXES.find((name) => axes[name].index === index) ?? role;
    const freed = withAxis(mapping, other, { ...axes[role], deadZone: axes[other].deadZone });
    return withAxis(freed, role, { index, inverted: now.axes[index] > 0 });
  }
  const index = now.buttons.findIndex(({ pressed }, i) => pressed && !rest.buttons[i]?.pressed);
  if (index < 0) return undefined;
  const other = PAD_BUTTONS.find((name) => buttons[name] === index) ?? role;
  return { axes, buttons: { ...buttons, [other]: buttons[role], [role]: index } };
}

export function writeMappings(mappings: PadMappings): string {
  const pads = Array.from(mappings, ([id, mapping]) => ({ id, ...mapping })).slice(-MOST_PADS);
  return JSON.stringify({ version: VERSION, pads });
}

/** A pad whose entry cannot be read whole has the standard mapping. */
export function readMappings(text: string): PadMappings {
  try {
    const { version, pads } = fields(JSON.parse(text));
    if (version !== VERSION || !Array.isArray(pads)) return new Map();
    return new Map(pads.slice(-MOST_PADS).flatMap(readEntry));
  } catch {
    return new Map();
  }
}

function readEntry(saved: unknown): [string, PadMapping][] {
  const { id, axes: savedAxes, buttons: savedButtons } = fields(saved);
  const [forward, left, yaw] = PAD_AXES.map((role): AxisMapping => {
    const { index, inverted, deadZone } = fields(fields(savedAxes)[role]);
    const share = typeof deadZone === 'number' ? deadZone : DEAD_ZONE.usual;
    return {
      index: index as number,
      inverted: inverted === true,
      deadZone: clamp(share, DEAD_ZONE.least, DEAD_ZONE.most),
    };
  });
  const given = fields(savedButtons);
  // A mapping from before there was a deadman gets the first button from the trigger on that is free.
  let free = STANDARD.buttons.deadman;
  while (Object.values(given).includes(free)) free++;
  const buttons = PAD_BUTTONS.map(
    (role) => (({ deadman: free, ...given }) as typeof given)[role] as number,
  );
  const sound = [[forward.index, left.index, yaw.index], buttons].every(
    (indices) =>
      new Set(indices).size === indices.length &&
      indices.every((index) => Number.isInteger(index) && index >= 0 && index <= MOST_INDEX),
  );
  if (typeof id !== 'string' || !sound) return [];
  const [stop, take, slower, faster, deadman] = buttons;
  return [[id, { axes: { forward, left, yaw }, buttons: { stop, take, slower, faster, deadman } }]];
}
