// What peers publish: the studio's joystick goes to the driver, and an allowed topic goes upstream.
import { quote } from '../../formats/problem.ts';
import type { Connection } from '../../network/connection.ts';
import { checkType, layoutOf } from '../../network/directory.ts';
import type { Network } from '../../network/network.ts';
import type { Sample, Topic } from '../../network/topic.ts';
import type { RosTopic } from '../../ros/ros-peer.ts';
import { isOwnFolder } from '../mirror/names.ts';
import { Offers, type Offer } from '../offers.ts';
import { JOY_TOPIC, type Driver } from '../operator/driver.ts';
import type { Parts } from '../parts.ts';
import { Fault } from '../problems.ts';
import { JOY } from '../profile/profile.ts';
import type { Outlets } from './outlets.ts';
import { isVelocity } from './velocities.ts';

const PART = 'input';

export class Inputs {
  readonly #network: Network;
  readonly #parts: Parts;
  readonly #outlets: Outlets;
  readonly #driver: Driver;
  readonly #peers = new Map<Connection, { offers: Offers; stop: () => void }>();
  readonly #stop: () => void;

  constructor(network: Network, parts: Parts, outlets: Outlets, driver: Driver) {
    this.#network = network;
    this.#parts = parts;
    this.#outlets = outlets;
    this.#driver = driver;
    const follow = (connection: Connection): void => {
      const offers = new Offers(PART, parts.problems, 'Publish it with the robot’s own type.');
      this.#peers.set(connection, {
        offers,
        stop: connection.onChange(() => this.#sync(connection)),
      });
      this.#sync(connection);
    };
    network.getConnections().forEach(follow);
    this.#stop = network.onConnection(follow);
  }

  /** Call it when the graph, the profile or what may be written has changed. */
  sync(): void {
    for (const connection of this.#peers.keys()) this.#sync(connection);
  }

  close(): void {
    this.#stop();
    for (const { offers, stop } of this.#peers.values()) {
      stop();
      offers.close();
    }
    this.#peers.clear();
  }

  #sync(connection: Connection): void {
    const wanted = new Map<string, Offer>();
    const mayWrite = connection.state === 'open' && connection.access?.role !== 'watch';
    const topics = mayWrite ? connection.directory.topics : [];
    for (const [name, topic] of topics) {
      const isForBridge = isOwnFolder(name) && !name.startsWith('ros/');
      // A relayed topic is not this peer's own.
      if (isForBridge || topic.endpoint.network !== connection.id) continue;
      wanted.set(name, name === JOY_TOPIC ? this.#joystick(topic) : this.#passage(topic));
    }
    this.#peers.get(connection)?.offers.sync(wanted);
    if (connection.state === 'closed') this.#peers.delete(connection);
  }

  #joystick(topic: Topic): Offer {
    const { endpoint, layout } = topic;
    const open = (): (() => void) => {
      const codec = this.#network.registry.codec(JOY);
      checkType(endpoint, JOY, [[codec, layout]]);
      const detach = this.#attach(topic, (sample) =>
        this.#driver.hearJoystick(endpoint.network, codec.decode(sample.bytes), sample),
      );
      const leave = this.#driver.join(endpoint.network);
      return () => [detach, leave].forEach((end) => end());
    };
    return { subject: JOY_TOPIC, basis: [topic], open };
  }

  #passage(topic: Topic): Offer {
    const { endpoint, layout } = topic;
    const { gate, upstream } = this.#parts;
    const name = `/${endpoint.name.replace(/^ros\//, '')}`;
    const refusal = gate.refusal('topic', name);
    const drive = this.#driver.topic?.name === name ? this.#driver.topic : undefined;
    const known = drive ?? upstream.peer?.topics.get(name);

    const open = (): (() => void) => {
      if (refusal) throw refusal;
      const codec = layout.codec();
      if (known)
        checkType({ ...endpoint, node: endpoint.network }, known.type, [
          [known.layout.codec(), layout],
        ]);
      const target: RosTopic = known ?? { name, type: endpoint.type, layout: layoutOf(codec) };
      let hasWritten = false;
      const detach = this.#attach(topic, (sample) => {
        // Decoded even where only the bytes go on, so that the robot is sent nothing broken.
        const message = codec.decode(sample.bytes);
        hasWritten = true;
        if (drive) this.#driver.hearDirect(message, sample);
        else if (isVelocity(name, target.type)) this.#outlets.command(target, message, sample);
        else this.#outlets.pass(target, sample);
      });
      return () => {
        detach();
        if (hasWritten) this.#outlets.halt(name);
      };
    };
    // Our own writing makes the server list the topic, which must not interrupt it.
    const type = known?.type ?? endpoint.type;
    return { subject: name, basis: [topic, refusal?.message, drive, type], open };
  }

  #attach(topic: Topic, hear: (sample: Sample) => void): () => void {
    const { name, latched } = topic.endpoint;
    if (latched)
      throw new Fault(
        `${quote(name)} is latched, so it may be an old command.`,
        'Do not latch it.',
      );
    const { problems } = this.#parts;
    const detach = topic.attach({
      take(sample) {
        try {
          hear(sample);
        } catch (error) {
          problems.report('message', name, error, 'Check the program that publishes it.');
        }
      },
    });
    return () => {
      detach();
      problems.clear('message', name);
    };
  }
}
