import { add, norm, scale, subtract, type Vec3 } from '../../worker/math/spatial.ts';
import type { Publisher } from '../../worker/network/publisher.ts';
import type { NetworkNode } from '../../worker/network/node.ts';
import { COMMAND_DEADLINE_MS } from '../../worker/network/topic.ts';
import { toXyz } from '../../worker/robot/messages.ts';
import { type Demand, type Intent, STALL_MS } from './pilot.ts';
import { JOY_TOPIC } from './readiness.ts';

/** On a slow link only the newest message waits, and a late one is given up. */
const NEWEST = { queueSize: 1, deadlineMs: COMMAND_DEADLINE_MS };
/** In m/s, at the full speed limit. */
const TIP_SPEED = 0.5;

function approach(from: Vec3, to: Vec3, reach: number): Vec3 {
  const gap = subtract(to, from);
  return norm(gap) <= reach ? to : add(from, scale(gap, reach / norm(gap)));
}

/** The topics that driving publishes. They exist only while the studio has control. */
export class Outlet {
  readonly #node: NetworkNode;
  #joy?: Publisher;
  #jog?: Publisher;
  #jogging = false;
  /** The target last sent, on its way to where the tip is dragged. */
  #lead?: { target: Vec3; atMs: number };

  constructor(node: NetworkNode) {
    this.#node = node;
  }

  /** Throws if something else in the studio publishes a topic that it needs. */
  open(demand?: Demand): void {
    this.#joy ??= this.#node.createPublisher(JOY_TOPIC, 'sensor_msgs/msg/Joy', NEWEST);
    if (demand && !('axes' in demand))
      this.#jog ??= this.#node.createPublisher('jog', 'sultana_msgs/msg/Jog', NEWEST);
  }

  /** `share` is of full speed. */
  send({ axes, joints, tip }: Intent, share: number, nowMs: number): void {
    this.#joy?.publish({ axes: scale(axes, share) });
    const wasJogging = this.#jogging;
    this.#jogging = tip !== undefined || joints.length > 0;
    if (tip) {
      const last = this.#lead ?? { target: tip.start, atMs: nowMs };
      const seconds = Math.min(nowMs - last.atMs, STALL_MS) / 1000;
      const target = approach(last.target, tip.target, share * TIP_SPEED * seconds);
      this.#lead = { target, atMs: nowMs };
      this.#jog?.publish({ link: tip.link, point: toXyz(tip.point), target: toXyz(target) });
      return;
    }
    this.#lead = undefined;
    // One empty jog stops the arm. More would fight whoever jogs it next.
    if (this.#jogging || wasJogging)
      this.#jog?.publish({
        names: joints.map(([name]) => name),
        velocities: joints.map(([, velocity]) => share * velocity),
      });
  }

  close(): void {
    this.#joy?.close();
    this.#jog?.close();
    this.#joy = this.#jog = undefined;
  }
}
