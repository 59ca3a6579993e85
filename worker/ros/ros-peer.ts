// One connection to a ROS 2 graph, by either protocol. Names are as ROS has them, with their leading
// slash, and payloads are CDR whatever the wire carries. Nothing outlives the connection.
import type { Layout } from '../network/directory.ts';
import type { Signal } from '../network/signal.ts';

export type RosProtocol = 'foxglove' | 'rosbridge';

export interface RosTopic {
  readonly name: string;
  /** As `pkg/msg/Name`. */
  readonly type: string;
  /** Its `codec` throws if the peer's schema cannot be read, which spoils no other topic. */
  readonly layout: Layout;
}

export interface RosService {
  readonly name: string;
  /** As `pkg/srv/Name`. */
  readonly type: string;
  readonly request: Layout;
  readonly response: Layout;
}

export interface RosAction {
  readonly name: string;
  /** As `pkg/action/Name`. */
  readonly type: string;
  readonly goal: Layout;
  readonly result: Layout;
  readonly feedback: Layout;
}

export interface RosOutcome {
  status: 'succeeded' | 'canceled' | 'aborted';
  result: Uint8Array;
}

export interface RosPublisher {
  publish(message: Uint8Array): void;
  close(): void;
}

export type RosValue = boolean | number | string | boolean[] | number[] | string[] | Uint8Array;

export interface RosParameter {
  /** As `/namespace/node`. Empty if the server's name for the parameter has no node in it. */
  node: string;
  name: string;
  value: RosValue;
  /** JSON alone does not tell 1.0 from 1, and ROS refuses to change a parameter's type. */
  isReal?: boolean;
}

export interface RosPeer {
  readonly protocol: RosProtocol;
  readonly topics: ReadonlyMap<string, RosTopic>;
  readonly services: ReadonlyMap<string, RosService>;
  readonly actions: ReadonlyMap<string, RosAction>;
  /** When one of the three above has changed. An entry that is unchanged stays the same object. */
  readonly changed: Signal;
  /** What the server complains of, and what it sent that could not be used. */
  readonly warned: Signal<Error>;
  readonly closed: Signal<Error>;
  /** Follows the name, even if its topic comes later. Returns the function that unsubscribes. */
  subscribe(name: string, listener: (message: Uint8Array) => void): () => void;
  /** Throws if the server lets no client publish. */
  advertise(topic: RosTopic): RosPublisher;
  call(name: string, request: Uint8Array, signal: AbortSignal): Promise<Uint8Array>;
  /** Aborting the signal cancels the goal. */
  sendGoal(
    name: string,
    goal: Uint8Array,
    signal: AbortSignal,
    onFeedback: (feedback: Uint8Array) => void,
  ): Promise<RosOutcome>;
  /** All of them. */
  getParameters(signal: AbortSignal): Promise<RosParameter[]>;
  /** Gives their values afterwards, which a node that refused has left as they were. */
  setParameters(parameters: RosParameter[], signal: AbortSignal): Promise<RosParameter[]>;
  /** Gives those that change. Returns the function that stops that. */
  watchParameters(listener: (changed: RosParameter[]) => void): () => void;
  /** A mesh or texture by its `package://` address. Rejects if the protocol has no assets. */
  fetchAsset(uri: string, signal: AbortSignal): Promise<Uint8Array>;
  /** What has been sent and has not left this process yet, in bytes. */
  backlog(): number;
  /** Whether the server is busy with a request that a message would have to wait behind. */
  isHeldUp(): boolean;
  /** Resolves when the server has read all that was sent before, if it has a way to say so. */
  confirm(signal: AbortSignal): Promise<void>;
  close(): void;
}
