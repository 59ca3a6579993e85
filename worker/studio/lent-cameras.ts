// Colour cameras whose pictures the page draws. They are lent only while someone watches them and
// the page keeps asking, so a hidden or stalled page leaves them to the engine.
import type { CameraModel } from '../formats/sensors/sensor-model.ts';
import { RgbCamera } from '../simulation/sensors/rgb-camera.ts';
import type { Moment } from '../simulation/sensors/sensor.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';
import type { Actor } from './actor.ts';

const LEASE_MS = 2000;

/** A picture to draw. */
export interface Shot extends Moment {
  /** Names the loan of its camera. */
  loan: number;
  /** The robot that the camera is on. */
  object: number;
  camera: CameraModel<'rgb'>;
}

export class LentCameras {
  readonly #world: WorldCore;
  readonly #actors: ReadonlyMap<number, Actor>;
  readonly #nowMs: () => number;
  readonly #loans = new Map<RgbCamera, { id: number; isNew: boolean }>();
  #lastLoan = 0;
  #endsMs = 0;

  constructor(world: WorldCore, actors: ReadonlyMap<number, Actor>, nowMs: () => number) {
    this.#world = world;
    this.#actors = actors;
    this.#nowMs = nowMs;
  }

  /** Renews the loans, and gives the pictures that are due. */
  takeShots(): Shot[] {
    this.#endsMs = this.#nowMs() + LEASE_MS;
    const time = this.#world.getWorldTime();
    return [...this.#actors].flatMap(([object, { handle }]) =>
      this.#world.getSensors().flatMap((camera) => {
        if (!(camera instanceof RgbCamera && camera.getCarrier() === handle)) return [];
        if (!camera.isWanted?.()) return [];
        const loan = this.#loans.get(camera) ?? { id: ++this.#lastLoan, isNew: true };
        this.#loans.set(camera, loan);
        camera.setMeasurementSource('viewer');
        if (!loan.isNew && !camera.isDue()) return [];
        return {
          loan: loan.id,
          object,
          time,
          pose: camera.getPose(),
          camera: camera.getProperties(),
        };
      }),
    );
  }

  /** A picture for a loan that has ended is dropped. */
  deliver({ loan, time, pose }: Shot, bgra: Uint8Array): void {
    for (const [camera, held] of this.#loans) {
      if (held.id !== loan) continue;
      camera.setImageBuffer(bgra, { time, pose });
      held.isNew = false;
    }
  }

  /** Takes back those that nobody watches, or all if the page has stopped asking. */
  review(): void {
    for (const camera of this.#loans.keys())
      if (this.#nowMs() > this.#endsMs || !camera.isWanted?.()) this.#takeBack(camera);
  }

  /** Call it before the scene changes, so that no picture of the old one comes after. */
  recall(): void {
    for (const camera of this.#loans.keys()) this.#takeBack(camera);
  }

  #takeBack(camera: RgbCamera): void {
    camera.setMeasurementSource('engine');
    this.#loans.delete(camera);
  }
}
