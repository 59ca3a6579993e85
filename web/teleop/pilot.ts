// What the operator's hands ask for. It has no clock, DOM or socket of its own.
import { clamp } from '../../worker/math/scalar.ts';
import { add, type Vec3, ZERO } from '../../worker/math/spatial.ts';

export type Device = 'keyboard' | 'gamepad' | 'touch';

/** What a held key, stick, button or handle asks for. */
export type Demand =
  /** Forward, left and yaw, each from −1 to 1. */
  | { axes: Vec3 }
  /** At full speed. */
  | { joint: string; velocity: number }
  | TipDrag;

/** A point in a link's frame, from where it was in `odom` to where it is wanted. */
export interface TipDrag {
  link: string;
  point: Vec3;
  start: Vec3;
  target: Vec3;
}

export interface Intent {
  /** Absent while nothing is asked for. */
  device?: Device;
  axes: Vec3;
  joints: [name: string, velocity: number][];
  tip?: TipDrag;
}

export const IDLE: Intent = { axes: ZERO, joints: [] };

/** An unchanged intent is repeated this often, since a robot takes silence for a lost operator. */
export const REPEAT_MS = 50;
/** After a longer gap between ticks, a release may still be waiting in the page's event queue. */
export const STALL_MS = 250;

export const isZero = (axes: Vec3): boolean => axes.every((value) => value === 0);

/**
 * Only `press` makes a control count. So after `interrupt`, one that is still held can move and
 * repeat all it likes, and does nothing until it is pressed anew.
 */
export class Pilot {
  /** Oldest press first. */
  readonly #held = new Map<string, { device: Device; demand: Demand }>();
  #sent?: { intent: string; atMs: number };
  #tickMs = Infinity;
  #stalled = false;

  /** Whether the last tick was the first after a stall. */
  get stalled(): boolean {
    return this.#stalled;
  }

  sinceTickMs(nowMs: number): number {
    return nowMs - this.#tickMs;
  }

  press(id: string, device: Device, demand: Demand): void {
    this.#held.delete(id);
    this.#held.set(id, { device, demand });
  }

  move(id: string, demand: Demand): void {
    const held = this.#held.get(id);
    if (held) held.demand = demand;
  }

  release(id: string): void {
    this.#held.delete(id);
  }

  holds(id: string): boolean {
    return this.#held.has(id);
  }

  /** Lets go of one device's controls, or of all. */
  interrupt(device?: Device): void {
    for (const [id, held] of this.#held) if (!device || held.device === device) this.release(id);
  }

  /** Of the device that was pressed last. Its controls add up, and other devices' are left out. */
  get intent(): Intent {
    const active = [...this.#held.values()].filter(
      ({ demand }) => !('axes' in demand && isZero(demand.axes)),
    );
    const device = active.at(-1)?.device;
    let sum = ZERO;
    let tip: Intent['tip'];
    const joints = new Map<string, number>();
    for (const { demand } of active.filter((held) => held.device === device)) {
      if ('axes' in demand) sum = add(sum, demand.axes);
      else if ('link' in demand) tip = demand;
      else joints.set(demand.joint, (joints.get(demand.joint) ?? 0) + demand.velocity);
    }
    const [x, y, yaw] = sum.map((value) => clamp(value, -1, 1) || 0);
    // A diagonal is no faster than a straight line.
    const size = Math.max(Math.hypot(x, y), 1);
    return {
      device,
      axes: [x / size, y / size, yaw],
      joints: [...joints],
      tip,
    };
  }

  /** The intent, if it has changed or is due again. Call it after each input. */
  poll(nowMs: number): Intent | undefined {
    const { intent } = this;
    const text = JSON.stringify(intent);
    if (text === this.#sent?.intent && nowMs - this.#sent.atMs < REPEAT_MS) return undefined;
    this.#sent = { intent: text, atMs: nowMs };
    return intent;
  }

  /** The same, from a timer. The first tick after a stall passes, so that a release gets in first. */
  tick(nowMs: number): Intent | undefined {
    this.#stalled = !this.#stalled && nowMs - this.#tickMs > STALL_MS;
    this.#tickMs = nowMs;
    return this.#stalled && this.intent.device ? undefined : this.poll(nowMs);
  }
}
