import { type Vec3, ZERO } from '../../worker/math/spatial.ts';
import {
  PAD_AXES,
  PAD_BUTTONS,
  type PadButton,
  type PadMapping,
  type PadState,
  readAxis,
} from './pad-mapping.ts';
import { isZero } from './pilot.ts';

/** A stick that only swings through its centre has not been let go. */
export const CENTRED_MS = 150;

export interface PadReading {
  /** Zero until the pad is armed. */
  axes: Vec3;
  /** Whether the sticks have just left their centre. */
  deflected: boolean;
  /** The buttons that have just gone down. */
  presses: PadButton[];
}

/** Turns polls of one pad into presses. Its sticks count only once they have been seen at rest. */
export class PadReader {
  armed = false;
  #centredSinceMs?: number;
  #centred = true;
  #down?: PadButton[];

  isDown(role: PadButton): boolean {
    return this.#down?.includes(role) ?? false;
  }

  disarm(): void {
    this.armed = false;
    this.#centredSinceMs = undefined;
  }

  read(pad: PadState, mapping: PadMapping, nowMs: number): PadReading {
    const [x, y, yaw] = PAD_AXES.map((role) => readAxis(pad, mapping.axes[role]));
    const centred = isZero([x, y, yaw]);
    this.#centredSinceMs = centred ? (this.#centredSinceMs ?? nowMs) : undefined;
    this.armed ||= nowMs - (this.#centredSinceMs ?? nowMs) >= CENTRED_MS;
    const deflected = this.armed && this.#centred && !centred;
    this.#centred = centred;

    const down = PAD_BUTTONS.filter((role) => pad.buttons[mapping.buttons[role]]?.pressed);
    // Of the buttons that are down when a pad appears, only Stop is obeyed.
    const before = this.#down ?? down.filter((role) => role !== 'stop');
    this.#down = down;
    const presses = down.filter((role) => !before.includes(role));
    return { axes: this.armed ? [x, y, yaw] : ZERO, deflected, presses };
  }
}
