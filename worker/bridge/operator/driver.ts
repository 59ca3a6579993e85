import { quote } from '../../formats/problem.ts';
import { ZERO, type Vec3 } from '../../math/spatial.ts';
import type { Message } from '../../messages/definition.ts';
import { layoutOf } from '../../network/directory.ts';
import { Signal } from '../../network/signal.ts';
import type { Sample } from '../../network/topic.ts';
import { done, refused, type CommandSource, type Outcome } from '../../robot/messages.ts';
import type { RosTopic } from '../../ros/ros-peer.ts';
import type { Outlets } from '../commands/outlets.ts';
import { limit, readDrive, writeDrive } from '../commands/velocities.ts';
import { items, real } from '../fields.ts';
import type { Parts } from '../parts.ts';
import type { Drive } from '../profile/profile.ts';

/** What the studio's keys, pads and sticks publish. */
export const JOY_TOPIC = 'joy/gui';

/** Turns the joystick of the one peer that is listened to into the profile's drive topic. */
export class Driver {
  /** When a joystick that was listened to no longer is. */
  readonly released = new Signal();
  /** Forward, left and yaw as last sent, or zero once that has ended. */
  command = ZERO;
  topic?: RosTopic;
  readonly #parts: Parts;
  readonly #outlets: Outlets;
  /** The networks that publish a joystick. */
  readonly #online = new Set<{ network: string }>();
  #drive?: Drive;
  #listened?: string;

  constructor(parts: Parts, outlets: Outlets) {
    this.#parts = parts;
    this.#outlets = outlets;
    outlets.rested.add((name) => name === this.topic?.name && (this.command = ZERO));
  }

  get isListening(): boolean {
    return this.#listened !== undefined;
  }

  setDrive(drive: Drive | undefined): void {
    if (JSON.stringify(drive) === JSON.stringify(this.#drive)) return;
    this.release();
    this.#drive = drive;
    this.topic = drive && this.#topicOf(drive);
  }

  /** Absent if the profile has no drive. */
  source(): CommandSource | undefined {
    const online = [...this.#online].some(
      ({ network }) => !this.isListening || network === this.#listened,
    );
    return (
      this.#drive && {
        topic: JOY_TOPIC,
        priority: 1,
        network_id: this.#listened ?? '',
        listened: this.isListening,
        online,
        selected: this.isListening && online,
      }
    );
  }

  /** Throws if the robot cannot be driven now. */
  check(): void {
    if (!this.topic) throw new Error('The profile has no drive, so the robot takes no commands.');
    this.#parts.gate.open('topic', this.topic.name);
  }

  listen(network: string): Outcome {
    this.check();
    if (network !== this.#listened) this.#outlets.halt(this.topic!.name);
    this.#listened = network;
    return done(`${quote(JOY_TOPIC)} is listened to.`);
  }

  release(): Outcome {
    const wasListening = this.isListening;
    this.#listened = undefined;
    if (this.topic) this.#outlets.halt(this.topic.name);
    if (wasListening) this.released.emit();
    return done(`${quote(JOY_TOPIC)} is released.`);
  }

  /** Notes that a network publishes a joystick. Returns what to call when it no longer does. */
  join(network: string): () => void {
    const entry = { network };
    this.#online.add(entry);
    return () => {
      this.#online.delete(entry);
      const isGone = ![...this.#online].some((other) => other.network === network);
      if (isGone && network === this.#listened) this.release();
    };
  }

  /** Its first three axes are shares of the profile's speeds. Its buttons are not passed on. */
  hearJoystick(network: string, { axes }: Message, sample: Sample): void {
    if (!this.#drive || network !== this.#listened) return;
    const most = this.#drive.max_speed;
    const asked = most.map((speed, i) => speed * real(items(axes)[i] ?? 0));
    this.#send(limit(asked, most), sample);
  }

  /** A message of the drive's own type, from a peer that publishes its topic. */
  hearDirect(message: Message, sample: Sample): void {
    if (this.#drive) this.#send(readDrive(this.#drive, message), sample);
  }

  /** Whoever was driving, the robot's own planner too. */
  sendZeros(drive = this.#drive): Outcome {
    if (!drive || this.#outlets.sendZeros(this.#topicOf(drive), writeDrive(drive, ZERO)))
      return done('');
    return refused(`The ROS 2 server takes no messages on ${quote(drive.topic)}.`);
  }

  #topicOf({ topic, type }: Drive): RosTopic {
    const { registry } = this.#parts.node.context.network;
    return { name: topic, type, layout: layoutOf(registry.codec(type)) };
  }

  #send(velocity: Vec3, sample: Sample): void {
    if (this.#outlets.command(this.topic!, writeDrive(this.#drive!, velocity), sample))
      this.command = velocity;
  }
}
