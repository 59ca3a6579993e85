import { formatCount } from '../../formats/limits.ts';
import { quote } from '../../formats/problem.ts';
import { layoutOf, type Call, type Callable } from '../../network/directory.ts';
import { NetworkError, toError } from '../../network/errors.ts';
import { checkName } from '../../network/names.ts';
import { checkMessageSize } from '../../network/publisher.ts';
import { Signal } from '../../network/signal.ts';
import type { RosService } from '../../ros/ros-peer.ts';
import type { Outlets } from '../commands/outlets.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import { Offers, type Offer } from '../offers.ts';
import type { Parts } from '../parts.ts';
import { BAD_SCHEMA, localName, Room } from './names.ts';

/** Every node has these, and they change nothing. */
const READING =
  /^(?:rcl_interfaces\/srv\/(?:Get|List|Describe)\w+|type_description_interfaces\/srv\/GetTypeDescription)$/;

/** Offers the robot's services here. Requests and responses pass through undecoded. */
export class ServiceMirror {
  /** With its name in ROS, as a call that may change something leaves. */
  readonly called = new Signal<string>();
  readonly #parts: Parts;
  readonly #outlets: Outlets;
  readonly #offers: Offers;
  readonly #room = new Room();
  readonly #reads: (service: RosService) => boolean;
  /** By their names here. */
  readonly #services = new Map<string, RosService>();
  #pendingReads = 0;

  /** `reads` names further services that change nothing. */
  constructor(parts: Parts, outlets: Outlets, reads: (rosName: string) => boolean) {
    this.#parts = parts;
    this.#outlets = outlets;
    this.#reads = ({ name, type }) => READING.test(type) || reads(name);
    this.#offers = new Offers('service', parts.problems, BAD_SCHEMA);
  }

  /** By its name here. */
  onlyReads(name: string): boolean {
    const service = this.#services.get(name);
    return service !== undefined && this.#reads(service);
  }

  /** The `own` names are not the mirror's, and the `adapted` services are offered by something else. */
  sync(own: readonly string[], adapted: readonly (string | undefined)[]): void {
    const taken = new Set(own);
    const wanted = new Map<string, Offer>();
    for (const service of this.#parts.upstream.peer?.services.values() ?? []) {
      if (service.name.includes('/_action/') || adapted.includes(service.name)) continue;
      const name = localName(service.name, taken);
      const layouts = [service.request, service.response];
      const open = (): (() => void) => this.#room.hold(layouts, () => this.#open(name, service));
      wanted.set(name, { subject: service.name, basis: [service], open });
    }
    this.#offers.sync(wanted);
  }

  close(): void {
    this.#offers.close();
  }

  #open(name: string, service: RosService): () => void {
    const { context } = this.#parts.node;
    const entry: Callable = {
      endpoint: context.describe('service', checkName('a service', name), service.type),
      request: layoutOf(service.request.codec()),
      response: layoutOf(service.response.codec()),
      call: (call) => this.#forward(service, call),
    };
    context.network.directory.add(entry);
    this.#services.set(name, service);
    return () => {
      this.#services.delete(name);
      context.network.directory.remove(entry);
    };
  }

  /** At once or never, so that no call is overtaken by a Stop that came behind it. */
  async #forward(service: RosService, call: Call): Promise<Uint8Array> {
    const { name } = service;
    if (call.signal.aborted || performance.now() > call.expiresMs)
      throw new NetworkError('timeout', `The call to ${quote(name)} came too late to run.`);
    try {
      if (this.#reads(service)) return checkMessageSize(await this.#read(service, call));
      const peer = this.#parts.gate.open('service', name);
      this.called.emit(name);
      return checkMessageSize(await peer.call(name, call.request, call.signal));
    } catch (cause) {
      throw new NetworkError('failed', toError(cause).message, { cause });
    }
  }

  /** Any watcher may read, so reads must not crowd the way that commands and Stop take. */
  async #read({ name, type }: RosService, { request, signal }: Call): Promise<Uint8Array> {
    const { count, bytes } = BRIDGE_LIMITS.reads;
    // The server waits for a node that has gone, and a zero waits behind it.
    if (this.#outlets.isMoving && READING.test(type))
      throw new Error('A node is not asked while the robot is driven. Ask again when it rests.');
    if (this.#pendingReads >= count) throw new Error(`${count} reads already wait for the robot.`);
    if (request.length > bytes)
      throw new Error(`A read may have ${formatCount(bytes)} bytes at most.`);
    this.#pendingReads++;
    try {
      return await this.#parts.gate.connected().call(name, request, signal);
    } finally {
      this.#pendingReads--;
    }
  }
}
