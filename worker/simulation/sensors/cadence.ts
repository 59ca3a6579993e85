/** In seconds. Steps that add up to a period but for rounding count as that period. */
const SLACK = 1e-9;

/** When a sensor updates. It counts steps, so setting the world's clock does not disturb it. */
export class Cadence {
  period: number;
  /** Seconds to the next update. */
  wait: number;

  constructor(rate: number) {
    this.period = this.wait = 1 / rate;
  }

  setRate(rate: number): void {
    this.wait = Math.max(0, this.wait + 1 / rate - this.period);
    this.period = 1 / rate;
  }

  /** Whether this step brings an update. */
  pass(timeStep: number): boolean {
    if ((this.wait -= timeStep) > SLACK) return false;
    // What is left over carries on, so that the mean rate is right for any time step.
    this.wait = Math.max(0, this.wait + this.period);
    return true;
  }
}
