// A plausible battery and motor heat for a robot whose file says nothing of either.
import { clamp } from '../math/scalar.ts';

/** In volts: fourteen lithium cells, with the voltage falling in a straight line. */
export const VOLTAGE = { min: 42, max: 58.8 };
const WATT_HOURS_PER_KG = 25;
const IDLE_WATTS_PER_KG = 1.5;
const EFFICIENCY = 0.8;
/** A motor's copper loss at its effort limit, for each N·m or N of that limit. */
const STALL_WATTS = 4;
/** In °C: the air, and where a motor would settle above it at its effort limit. */
const AMBIENT = 25;
const STALL_RISE = 300;
const THERMAL_SECONDS = 180;

export class Power {
  /** From 0 to 1. */
  charge = 1;
  current = 0;
  capacityWattHours: number;
  /** By axis. */
  readonly temperatures: Float64Array;
  readonly #idleWatts: number;
  readonly #ratings: Float64Array;

  /** An axis with no finite rating does not heat. */
  constructor(mass: number, ratings: Float64Array) {
    this.capacityWattHours = Math.max(Math.round(WATT_HOURS_PER_KG * mass), 1);
    this.temperatures = ratings.map(() => AMBIENT);
    this.#idleWatts = IDLE_WATTS_PER_KG * mass;
    this.#ratings = ratings;
  }

  get voltage(): number {
    return VOLTAGE.min + this.charge * (VOLTAGE.max - VOLTAGE.min);
  }

  /** Braking gives nothing back. */
  update(seconds: number, efforts: Float64Array, velocities: Float64Array): void {
    let watts = this.#idleWatts;
    this.#ratings.forEach((rating, axis) => {
      watts += Math.max(efforts[axis] * velocities[axis], 0) / EFFICIENCY;
      if (!(rating > 0 && rating < Infinity)) return;
      const duty = (efforts[axis] / rating) ** 2;
      const settled = AMBIENT + STALL_RISE * duty;
      watts += STALL_WATTS * rating * duty;
      this.temperatures[axis] += ((settled - this.temperatures[axis]) * seconds) / THERMAL_SECONDS;
    });
    this.current = watts / this.voltage;
    this.charge = clamp(this.charge - (watts * seconds) / (3600 * this.capacityWattHours), 0, 1);
  }
}
