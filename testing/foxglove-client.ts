// Foxglove's own client and codec, with what it has been told kept for a test to read.
import { parse } from '@foxglove/rosmsg';
import { MessageReader, MessageWriter } from '@foxglove/rosmsg2-serialization';
import {
  FoxgloveClient,
  type Channel,
  type FetchAssetResponse,
  type IWebSocket,
  type Parameter,
  type ServerInfo,
  type Service,
} from '@foxglove/ws-protocol';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import { eventually } from './networks.ts';

export const readerOf = (schema: string) => new MessageReader(parse(schema, { ros2: true }));
export const writerOf = (schema: string) => new MessageWriter(parse(schema, { ros2: true }));

export async function foxgloveClient(
  address: string,
  subprotocol = FoxgloveClient.SUPPORTED_SUBPROTOCOL,
  options: ClientOptions = {},
) {
  const socket = new WebSocket(address, subprotocol, options);
  onTestFinished(() => socket.terminate());
  // The package accepts only the older name, though the messages are the same.
  const ws = new Proxy(socket, {
    get: (target, key) =>
      key === 'protocol' ? FoxgloveClient.SUPPORTED_SUBPROTOCOL : Reflect.get(target, key),
  });
  const client = new FoxgloveClient({ ws: ws as unknown as IWebSocket });
  const channels = new Map<string, Channel>();
  const services = new Map<string, Service>();
  const parameters = new Map<string, Parameter>();
  const statuses: string[] = [];
  const forget = (from: Map<string, { id: number }>, ids: number[]) =>
    from.forEach(({ id }, name) => ids.includes(id) && from.delete(name));
  client.on('advertise', (added) => added.forEach((one) => channels.set(one.topic, one)));
  client.on('unadvertise', (ids) => forget(channels, ids));
  client.on('advertiseServices', (added) => added.forEach((one) => services.set(one.name, one)));
  client.on('unadvertiseServices', (ids) => forget(services, ids));
  client.on('parameterValues', (told) => told.parameters.forEach((p) => parameters.set(p.name, p)));
  client.on('status', ({ message }) => statuses.push(message));
  const greeted = new Promise<ServerInfo>((resolve) => client.on('serverInfo', resolve));
  await once(socket, 'open');
  const info = await greeted;
  let lastId = 0;

  async function find<T>(among: Map<string, T>, name: string): Promise<T> {
    await eventually(() => expect([...among.keys()]).toContain(name));
    return among.get(name)!;
  }

  /** The list grows as messages come. */
  async function subscribe<T = Record<string, unknown>>(topic: string): Promise<T[]> {
    const { id, schema } = await find(channels, topic);
    const [reader, messages] = [readerOf(schema), [] as T[]];
    const subscription = client.subscribe(id);
    client.on('message', ({ subscriptionId, data }) => {
      if (subscriptionId === subscription) messages.push(reader.readMessage<T>(data));
    });
    return messages;
  }

  async function call(name: string, request: object = {}): Promise<Record<string, unknown>> {
    const service = await find(services, name);
    const callId = ++lastId;
    const { buffer } = writerOf(service.request!.schema).writeMessage(request);
    const data = new DataView(buffer);
    client.sendServiceCallRequest({ serviceId: service.id, callId, encoding: 'cdr', data });
    return new Promise((resolve, reject) => {
      client.on('serviceCallResponse', (answer) => {
        if (answer.callId === callId)
          resolve(readerOf(service.response!.schema).readMessage(answer.data));
      });
      client.on('serviceCallFailure', (failure) => {
        if (failure.callId === callId) reject(new Error(failure.message));
      });
    });
  }

  /** Gives the function that publishes, in JSON. */
  function advertise(topic: string, schemaName: string): (message: object) => void {
    const id = client.advertise({ topic, schemaName, encoding: 'json' });
    return (message) => client.sendMessage(id, new TextEncoder().encode(JSON.stringify(message)));
  }

  function fetchAsset(uri: string): Promise<FetchAssetResponse> {
    const requestId = ++lastId;
    client.fetchAsset(uri, requestId);
    return new Promise((resolve) =>
      client.on(
        'fetchAssetResponse',
        (answer) => answer.requestId === requestId && resolve(answer),
      ),
    );
  }

  const told = { info, channels, services, parameters, statuses };
  return { socket, client, ...told, subscribe, call, advertise, fetchAsset };
}
