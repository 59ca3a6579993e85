import { quote } from '../formats/problem.ts';
import type { Message } from '../messages/definition.ts';
import type { RosPeer } from '../ros/ros-peer.ts';
import type { AllowList, Writable } from './allow-list.ts';
import { BRIDGE_LIMITS } from './limits.ts';
import { Fault } from './problems.ts';
import type { Upstream } from './upstream.ts';

/** Everything that is written upstream asks here first. */
export class Gate {
  readOnly = false;
  /** From then on, only what stops the robot is sent. */
  isClosing = false;
  readonly #upstream: Upstream;
  readonly #allowList: AllowList;

  constructor(upstream: Upstream, allowList: AllowList) {
    this.#upstream = upstream;
    this.#allowList = allowList;
  }

  /** Why this may not be written, whatever the state of the connection. */
  refusal(kind: Writable, name: string): Fault | undefined {
    return this.readOnly ? onlyWatching() : this.#allowList.refusal(kind, name);
  }

  /** The peer to write it to now. Throws if it may not be written, or would arrive late. */
  open(kind: Writable, name: string): RosPeer {
    const refusal = this.refusal(kind, name);
    if (refusal) throw refusal;
    if (this.isClosing) throw new Fault('The bridge is closing.', 'Start it again.');
    const peer = this.connected();
    if (peer.backlog() <= BRIDGE_LIMITS.backlogBytes) return peer;
    throw new Fault(
      'The ROS 2 server is not taking what is sent to it, so nothing more is sent.',
      'Check its load, and the link to it.',
    );
  }

  /** As `open`, for a velocity, which must also not wait inside the server. */
  openForCommand(topic: string): void {
    if (!this.open('topic', topic).isHeldUp()) return;
    throw new Fault(
      'The ROS 2 server is still listing parameters, and a command would wait behind that.',
      'Try again in 5 s. Its log names the node that does not answer.',
    );
  }

  /** For what only reads or only stops the robot, which may be late and needs no permission. */
  connected(): RosPeer {
    const { peer } = this.#upstream;
    if (this.readOnly) throw onlyWatching();
    if (peer) return peer;
    throw new Fault('The bridge is not connected to its robot.', 'Check that the robot is up.');
  }
}

const onlyWatching = (): Fault =>
  new Fault('This connection only watches.', 'Allow it to command the robot first.');

/** With the peer's own layouts, so a field that this release of the robot lacks is left out. */
export async function callByFields(
  peer: RosPeer,
  name: string,
  request: Message,
  signal: AbortSignal,
): Promise<Message> {
  const service = peer.services.get(name);
  if (!service) throw new Fault(`The robot has no service ${quote(name)}.`, 'Correct the profile.');
  const codec = service.request.codec();
  const known = codec.definition.fields.filter((field) => field.name in request);
  const bytes = codec.encode(Object.fromEntries(known.map(({ name }) => [name, request[name]])));
  return service.response.codec().decode(await peer.call(name, bytes, signal));
}
