import type { Port } from '../network/link.ts';
import { Network } from '../network/network.ts';
import { ParameterContainer } from '../parameters/container.ts';
import { checkValue } from '../parameters/check-value.ts';
import { type ParameterDescription, type ParameterValue, sameValue } from '../parameters/value.ts';
import type { Choice } from '../robot/control.ts';
import { mustBalance } from '../robot/controllers.ts';
import { RobotNode, type RobotHost } from '../robot/robot-node.ts';
import type { Robot } from '../robot/robot.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { Actor } from './actor.ts';
import type { JointDrives } from '../robot/joint-drives.ts';

type Surroundings = Pick<RobotHost, 'world' | 'time' | 'isRunning' | 'isBehind'>;

interface Peer {
  network: Network;
  running?: { node: RobotNode; drives: JointDrives };
  parameters: ParameterContainer;
}

function tuningOf({ parameters }: Peer): ParameterDescription[] {
  return parameters.describe().filter((one) => !sameValue(one.value, one.default));
}

/** Each robot of the scene is a network of its own, from when the page first connects to it. */
export class RobotPeers {
  /** Called when a peer changes a robot's parameter. */
  onTuned?: () => void;
  readonly #peers = new Map<number, Peer>();
  readonly #examined = new WeakSet<JointDrives>();
  readonly #actors: ReadonlyMap<number, Actor>;
  readonly #surroundings: Surroundings;

  constructor(actors: ReadonlyMap<number, Actor>, surroundings: Surroundings) {
    this.#actors = actors;
    this.#surroundings = surroundings;
  }

  /** A port to something that is no robot is closed by a network that has nothing. */
  accept(id: number, port: Port, raft = false): void {
    this.#peer(id)
      .network.accept(port, { raft })
      .catch(() => {});
    this.follow();
  }

  /** Call it after the actors change. A robot that was rebuilt starts afresh, but keeps its tuning, controller and policy. */
  follow(): void {
    const { world } = this.#surroundings;
    // One that balances needs its node, whether or not anyone asks for it.
    for (const [id, { handle, drives }] of this.#actors) {
      if (!drives || this.#peers.has(id) || this.#examined.has(drives)) continue;
      this.#examined.add(drives);
      if (mustBalance({ world, system: handle as ArticulatedSystem })) this.#peer(id);
    }
    for (const [id, peer] of this.#peers) {
      const actor = this.#actors.get(id);
      if (actor?.drives && actor.drives === peer.running?.drives) continue;
      const choice = peer.running?.node.robot.control.choice;
      peer.running?.node.close();
      if (actor?.drives) this.#start(peer, actor.handle as ArticulatedSystem, actor.drives, choice);
      else {
        peer.network.close();
        this.#peers.delete(id);
      }
    }
  }

  /** Loads it on each robot that has it. */
  loadController(name: string): void {
    for (const [id, { drives }] of this.#actors) if (drives) this.#peer(id);
    this.follow();
    for (const id of this.#peers.keys()) this.#robot(id)?.control.choose(name);
  }

  /** By robot, the parameters that are not at their defaults. */
  getTuning(): Map<number, ParameterDescription[]> {
    return new Map([...this.#peers].map(([id, peer]) => [id, tuningOf(peer)]));
  }

  /** A value that the robot has no parameter for, or that is out of its range, is passed over. */
  tune(id: number, values: Readonly<Record<string, ParameterValue>>): void {
    if (!this.#actors.get(id)?.drives) return;
    const peer = this.#peer(id);
    this.follow();
    const { onTuned } = this;
    this.onTuned = undefined;
    for (const rules of peer.parameters.describe()) {
      const { path, readOnly } = rules;
      if (Object.hasOwn(values, path) && !readOnly && !checkValue(rules, values[path]))
        peer.parameters.assign({ [path]: values[path] });
    }
    this.onTuned = onTuned;
  }

  followSensors(id: number): void {
    this.#peers.get(id)?.running?.node.followSensors();
  }

  /** Gives a robot its own gains back, before something else reads them. */
  release(id: number): void {
    this.#robot(id)?.untune();
  }

  /** Takes controllers out of the engine until the next step. Call it before their robots change. */
  suspend(ids: Iterable<number> = this.#peers.keys()): void {
    for (const id of ids) this.#robot(id)?.control.suspend();
  }

  /** A controller that has the joint hands it back first. */
  setTarget(id: number, axis: number, value: number): void {
    (this.#robot(id)?.control ?? this.#actors.get(id)?.drives)?.setTarget(axis, value);
  }

  /** No controller runs on the robot that is `carried`. The world must wait for a promise to settle. */
  step(timeStep: number, carried?: number): void | Promise<unknown> {
    const pending: Promise<void>[] = [];
    for (const [id, { running }] of this.#peers) {
      const update = running?.node.robot.step(timeStep, performance.now(), id === carried);
      if (update) pending.push(update);
    }
    return pending.length > 0 ? Promise.all(pending) : undefined;
  }

  /** What was commanded before a pause is not carried out after it. */
  pause(): void {
    for (const id of this.#peers.keys()) this.#robot(id)?.arbiter.forget();
  }

  stop(): void {
    for (const id of this.#peers.keys()) this.#robot(id)?.stop();
    this.suspend();
  }

  #robot(id: number): Robot | undefined {
    return this.#peers.get(id)?.running?.node.robot;
  }

  #peer(id: number): Peer {
    const peer = this.#peers.get(id) ?? {
      network: new Network({ id: 'simulation', deviceType: 'simulation' }),
      parameters: new ParameterContainer(),
    };
    this.#peers.set(id, peer);
    return peer;
  }

  #start(peer: Peer, system: ArticulatedSystem, drives: JointDrives, choice?: Choice): void {
    const tuned = tuningOf(peer);
    peer.parameters = new ParameterContainer();
    const node = new RobotNode(
      peer.network,
      { ...this.#surroundings, system, drives },
      peer.parameters,
    );
    peer.running = { node, drives };
    for (const old of tuned) {
      const parameter = peer.parameters.find(old.path);
      if (parameter && sameValue(parameter.value, old.default)) parameter.value = old.value;
    }
    peer.parameters.onChange(() => this.onTuned?.());
    if (choice) node.robot.control.resume(choice);
  }
}
