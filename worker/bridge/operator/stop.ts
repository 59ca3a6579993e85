// What a Stop sends to the robot, and whether that arrived.
import { toError } from '../../network/errors.ts';
import { done, refused, type Outcome } from '../../robot/messages.ts';
import type { RosPeer } from '../../ros/ros-peer.ts';
import { withinMs } from '../../ros/session.ts';
import type { Parts } from '../parts.ts';
import type { Profiles } from '../profile/profiles.ts';
import type { Driver } from './driver.ts';
import { ANSWER_MS, type Stopper } from './stopper.ts';

const NO_WAY = refused(
  'What the bridge was sending has ended. Its profile has no drive and no stop service, so the robot was told nothing more.',
);
const UNCONFIRMED = refused(
  'The ROS 2 server has not confirmed that it read the Stop, so the robot may still be moving.',
);

export class Stop {
  /** Of the latest. */
  outcome = Promise.resolve(done(''));
  readonly #parts: Parts;
  readonly #profiles: Profiles;
  readonly #driver: Driver;
  readonly #stopper: Stopper;
  /** Where its zeros went. */
  #zeroed?: { peer?: RosPeer; drives: string };

  constructor(parts: Parts, profiles: Profiles, driver: Driver, stopper: Stopper) {
    this.#parts = parts;
    this.#profiles = profiles;
    this.#driver = driver;
    this.#stopper = stopper;
  }

  send(): void {
    this.#zeroed = undefined;
    const zeros = this.renewZeros();
    this.outcome = this.#judge(zeros, this.#stopper.stop());
  }

  /** While it is latched: a connection or a drive topic that has not had its zeros gets them. */
  renewZeros(): Outcome {
    const { active, owners } = this.#profiles;
    const { peer } = this.#parts.upstream;
    const drives = JSON.stringify([active.drive, owners.drive]);
    if (this.#zeroed?.drives === drives && this.#zeroed.peer === peer) return done('');
    if (owners.drive && owners.drive.topic !== active.drive?.topic)
      this.#driver.sendZeros(owners.drive);
    const outcome = this.#driver.sendZeros();
    if (outcome.success) this.#zeroed = { peer, drives };
    return outcome;
  }

  async #judge(zeros: Outcome, calls: Promise<Outcome>): Promise<Outcome> {
    let peer: RosPeer;
    try {
      peer = this.#parts.gate.connected();
    } catch (error) {
      return refused(`Nothing was sent. ${toError(error).message}`);
    }
    const { active, owners } = this.#profiles;
    const hasWay = [active, owners].some((one) => one.drive ?? one.services?.stop ?? one.raibo);
    const read = withinMs(ANSWER_MS, undefined, (late) => peer.confirm(late)).then(
      () => done(''),
      () => UNCONFIRMED,
    );
    const failure = [zeros, await calls, await read].find(({ success }) => !success);
    return failure ?? (hasWay ? done('The robot has been told to stop.') : NO_WAY);
  }
}
