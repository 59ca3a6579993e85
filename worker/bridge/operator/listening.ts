// `set_listen`. A plain robot has only the bridge's joystick. A Raibo arbitrates by itself, and
// knows that joystick as raisin_bridge's.
import { quote } from '../../formats/problem.ts';
import { refused, type CommandSource, type Outcome } from '../../robot/messages.ts';
import { withinMs } from '../../ros/session.ts';
import { bare } from '../allow-list.ts';
import { callByFields } from '../gate.ts';
import type { Parts } from '../parts.ts';
import type { Profile } from '../profile/profile.ts';
import type { Profiles } from '../profile/profiles.ts';
import { inRaisin } from '../profile/raisin-settings.ts';
import { RELEASE, SEPARATOR, toOutcome } from './calls.ts';
import { JOY_TOPIC, type Driver } from './driver.ts';
import { isOwnSource, sourcesOf } from './raibo-state.ts';
import type { Stopper } from './stopper.ts';

const STATE_MS = 1000;
const RELEASE_MS = 2000;

export class Listening {
  readonly #parts: Parts;
  readonly #profiles: Profiles;
  readonly #driver: Driver;
  readonly #stopper: Stopper;
  /** Ends the Raibo's listening to the bridge. */
  #giveBack?: () => void;
  /** Counts what overtakes a request that is under way. */
  #turn = 0;

  constructor(parts: Parts, profiles: Profiles, driver: Driver, stopper: Stopper) {
    this.#parts = parts;
    this.#profiles = profiles;
    this.#driver = driver;
    this.#stopper = stopper;
    driver.released.add(() => this.#giveBack?.());
  }

  /** The joystick is no longer listened to, and a request for it that is under way fails. */
  release(): Outcome {
    this.#turn++;
    const outcome = this.#driver.release();
    this.#giveBack?.();
    return outcome;
  }

  async set(data: string, caller: string, signal: AbortSignal): Promise<Outcome> {
    const profile = this.#profiles.active;
    const [name, network = caller] = data.split(SEPARATOR);
    const topic = bare(name);
    if (topic === JOY_TOPIC && network === RELEASE) return this.release();
    if (topic === JOY_TOPIC)
      return profile.raibo ? this.#take(profile, network, signal) : this.#driver.listen(network);
    const service = profile.services?.set_listen;
    if (!service)
      return refused(`${quote(topic)} is not a command source. There is only ${JOY_TOPIC}.`);
    const peer = this.#parts.gate.open('service', service);
    // A hand-held transmitter is no autonomy, and must go on working after a Stop.
    if (network !== RELEASE && !topic.startsWith('joy/')) this.#stopper.noteAutonomy(topic);
    return toOutcome(profile, service, await callByFields(peer, service, { data }, signal));
  }

  async #take(profile: Profile, network: string, signal: AbortSignal): Promise<Outcome> {
    const { gate, feeds } = this.#parts;
    this.#driver.check();
    if (this.#giveBack && this.#driver.isListening) return this.#driver.listen(network);
    const turn = ++this.#turn;
    const overtaken = refused('Control was released before the robot had given it.');
    const service = profile.services!.set_listen!;
    const source = inRaisin(profile, profile.drive!.topic);

    // The robot lists a joystick once it has heard from it, under an id that only that list gives.
    this.#driver.sendZeros();
    const id = (await this.#findSource(profile))?.network_id ?? profile.raibo!.network_id;
    if (turn !== this.#turn || signal.aborted) return overtaken;
    const peer = gate.open('service', service);
    let wasListened = false;
    // The robot has the last word: its own transmitter or console may take control away.
    const stop = feeds.watchDecoded(profile.topics!.robot_state!, (state) => {
      const isListened = sourcesOf(state).some((one) => one.listened && isOwnSource(profile, one));
      if (wasListened && !isListened) {
        forget();
        this.release();
      }
      wasListened = isListened;
    });
    const forget = (): void => {
      stop();
      if (this.#giveBack === giveBack) this.#giveBack = undefined;
    };
    const giveBack = (): void => {
      forget();
      const data = source + SEPARATOR + RELEASE;
      // If this is lost, the robot listens to a joystick that stays silent.
      withinMs(RELEASE_MS, undefined, (late) =>
        callByFields(gate.connected(), service, { data }, late),
      ).catch(() => {});
    };
    this.#giveBack?.();
    this.#giveBack = giveBack;
    try {
      const answer = await callByFields(peer, service, { data: source + SEPARATOR + id }, signal);
      if (turn !== this.#turn) return overtaken;
      const outcome = toOutcome(profile, service, answer);
      if (outcome.success) return this.#driver.listen(network);
      forget();
      return outcome;
    } catch (error) {
      if (this.#giveBack === giveBack) giveBack();
      throw error;
    }
  }

  #findSource(profile: Profile): Promise<CommandSource | undefined> {
    return new Promise((resolve) => {
      const end = (found?: CommandSource): void => {
        clearTimeout(timer);
        queueMicrotask(() => stop());
        resolve(found);
      };
      const timer = setTimeout(end, STATE_MS);
      const stop = this.#parts.feeds.watchDecoded(profile.topics!.robot_state!, (state) => {
        const found = sourcesOf(state).find((one) => one.online && isOwnSource(profile, one));
        if (found) end(found);
      });
    });
  }
}
