// The studio as a peer. Panels are written against this, and do not know if the robot is simulated.
import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import type { CallOptions } from '../../worker/network/client.ts';
import type { Connection } from '../../worker/network/connection.ts';
import type { Endpoint } from '../../worker/network/directory.ts';
import { Network } from '../../worker/network/network.ts';
import type { MessageInfo, Subscriber } from '../../worker/network/subscriber.ts';
import { REPLAY_DEVICE } from '../../worker/recording/state.ts';
import { studioHost } from './link-host.ts';
import { reportOnce } from './problems.ts';

/** A robot that has said nothing for this long is taken to be lost. */
export const TIMEOUT_MS = 3000;

/** Once, however often it recurs. */
export function reportNetworkError({ message: cause }: Error): void {
  const remedy = 'Check that both ends have the same definitions.';
  reportOnce({ severity: 'error', file: 'Network', cause, remedy });
}

export const network = new Network({
  id: 'studio',
  deviceType: 'gui',
  host: studioHost,
  timeoutMs: TIMEOUT_MS,
  onError: reportNetworkError,
});
export const node = network.createNode('studio');

interface PeerState {
  /** To the robot that the panels show. It stays the same object through a reconnection. */
  connection?: Connection;
  open: boolean;
  /** The robot's, and those that it relays. None while the connection is not open. */
  endpoints: readonly Endpoint[];
}

export const usePeer = create<PeerState>(() => ({ open: false, endpoints: [] }));

/** Makes this the robot that the panels show, and closes the connection to the last one. */
export function setPeer(connection: Connection | undefined): void {
  const previous = usePeer.getState().connection;
  const update = (): void =>
    usePeer.setState({
      connection,
      open: connection?.state === 'open',
      endpoints: connection?.getEndpoints() ?? [],
    });
  update();
  connection?.onChange(() => usePeer.getState().connection === connection && update());
  if (previous !== connection) previous?.close();
}

/** With the robot's own type. */
function subscribe<T>(
  connection: Connection,
  topic: string,
  onMessage: (message: T, info: MessageInfo) => void,
  queueSize?: number,
): Subscriber {
  // A paused replay's last message is of its present moment, however long ago that was sent.
  const hear: typeof onMessage =
    connection.deviceType === REPLAY_DEVICE
      ? (message, info) => onMessage(message, { ...info, ageMs: 0 })
      : onMessage;
  return node.createSubscriber<T>(topic, undefined, hear, {
    connection,
    queueSize,
    onError: reportNetworkError,
  });
}

/** Subscribes to a topic of the robot while the component is mounted. */
export function useTopic<T>(
  topic: string,
  onMessage: (message: T, info: MessageInfo) => void,
): void {
  const connection = usePeer((peer) => peer.connection);
  const hear = useEffectEvent(onMessage);
  useEffect(() => {
    if (!connection) return undefined;
    const subscriber = subscribe<T>(connection, topic, (message, info) => hear(message, info));
    return () => subscriber.close();
  }, [connection, topic]);
}

/** The same outside React, for whichever robot is the peer. Returns how to stop. */
export function watchTopic<T>(
  topic: string,
  onMessage: (message: T, info: MessageInfo) => void,
  queueSize?: number,
): () => void {
  const open = (connection?: Connection): Subscriber | undefined =>
    connection && subscribe(connection, topic, onMessage, queueSize);
  let subscriber = open(usePeer.getState().connection);
  const stop = usePeer.subscribe(({ connection }, before) => {
    if (connection === before.connection) return;
    subscriber?.close();
    subscriber = open(connection);
  });
  return () => {
    stop();
    subscriber?.close();
  };
}

export function offers({ endpoints }: PeerState, kind: Endpoint['kind'], name: string): boolean {
  return endpoints.some((endpoint) => endpoint.kind === kind && endpoint.name === name);
}

/** Calls a service of the robot, now or not at all. */
export async function callService<Response>(
  name: string,
  request: object = {},
  options?: CallOptions,
): Promise<Response> {
  const { connection } = usePeer.getState();
  if (!connection) throw new Error('There is no robot to call.');
  const client = node.createClient<object, Response>(name, undefined, { connection });
  try {
    return await client.call(request, options);
  } finally {
    client.close();
  }
}
