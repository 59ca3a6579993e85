// The page's own network against a robot's, on a fake clock where time matters.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { eventually, join, network as makeNetwork } from '../../testing/networks.ts';
import { LISTENER_WAIT_MS } from '../network/publish/publication.ts';
import { cancelGoals, sendGoal, useCalls } from './calls.ts';
import { network, setPeer, usePeer } from './network.ts';
import { publish, stopPublishing, usePublishing } from './publishing.ts';
import { followTopic } from './topics.ts';

const page = vi.hoisted(() => (globalThis.document = new EventTarget()));
const TEXT = network.registry.codec('std_msgs/String');

async function connected() {
  const robot = makeNetwork('robot');
  setPeer(await join(network, robot));
  await eventually(() => expect(robot.getConnections()).toHaveLength(1));
  return robot;
}

function listen(robot): string[] {
  const heard = [];
  const [connection] = robot.getConnections();
  robot.node.createSubscriber('note', undefined, ({ data }) => heard.push(data), { connection });
  return heard;
}

const status = () => usePublishing.getState().statuses[0];

afterEach(() => {
  setPeer(undefined);
  if (vi.isFakeTimers()) vi.runOnlyPendingTimers();
  vi.useRealTimers();
  page.hidden = false;
});

describe('publishing by hand', () => {
  it('gets the first message of a new topic to its listener, unlatched', async () => {
    const robot = await connected();
    const heard = listen(robot);
    publish('/note', TEXT, { data: 'first' });
    await eventually(() => expect(heard).toEqual(['first']));
    expect(status()).toMatchObject({ topic: 'note', heard: true, sent: 1 });
    expect(network.getEndpoints()).toMatchObject([{ name: 'note', latched: false }]);
  });

  it('takes 16 topics, at 0.1 to 100 Hz', async () => {
    await connected();
    for (const hz of [0.09, 101]) expect(() => publish('note', TEXT, {}, hz)).toThrow('0.1 to 100');
    for (let i = 0; i < 16; i++) publish(`note${i}`, TEXT, {});
    expect(() => publish('more', TEXT, {})).toThrow('At most 16 topics');
  });

  it('drops a message that no listener came for, and does not count an onlooker as one', async () => {
    vi.useFakeTimers();
    await connected();
    const seen = [];
    const stop = followTopic({ name: 'note', own: true }, (message) => seen.push(message));
    publish('note', TEXT, { data: 'old' });
    expect(status()).toMatchObject({ single: 'waiting', heard: false });
    await vi.advanceTimersByTimeAsync(LISTENER_WAIT_MS + 100);
    expect(status()).toMatchObject({ single: 'dropped', sent: 0 });
    expect(seen).toEqual([]);
    stop();
  });

  it.each([
    ['Stop was pressed', () => stopPublishing()],
    ['the robot changed', () => setPeer(undefined)],
    ['the link was lost', () => usePeer.getState().connection.close()],
    [
      'the page was hidden',
      () => Object.assign(page, { hidden: true }).dispatchEvent(new Event('visibilitychange')),
    ],
  ])('repeats at its rate until %s, and does not resume', async (reason, end) => {
    vi.useFakeTimers();
    await connected();
    const seen = [];
    const stop = followTopic({ name: 'note', own: true }, (message) => seen.push(message));
    publish('note', TEXT, { data: 'go' }, 10);
    await vi.advanceTimersByTimeAsync(1050);
    expect(seen).toHaveLength(10);

    end();
    expect(usePublishing.getState()).toEqual({
      statuses: [],
      ended: `Publishing ended because ${reason}.`,
    });
    Object.assign(page, { hidden: false }).dispatchEvent(new Event('visibilitychange'));
    await vi.advanceTimersByTimeAsync(60_000);
    expect(seen).toHaveLength(10);
    stop();
  });

  it('refuses a bad rate, and any message while there is no robot', async () => {
    expect(() => publish('note', TEXT, {})).toThrow('no robot');
    await connected();
    for (const hz of [0, NaN, 1000])
      expect(() => publish('note', TEXT, {}, hz)).toThrow('0.1 to 100 Hz');
    expect(network.getEndpoints()).toEqual([]);
  });
});

it('cancels a goal on Stop, even one that is not accepted yet', async () => {
  const robot = await connected();
  robot.node.createActionServer(
    'move',
    'sultana_msgs/action/MoveJoints',
    (_, { signal }) => new Promise((done) => signal.addEventListener('abort', () => done({}))),
  );
  await eventually(() => expect(usePeer.getState().endpoints.length).toBeGreaterThanOrEqual(5));
  const sent = sendGoal('move', {});
  cancelGoals();
  await sent;
  expect(useCalls.getState().action.get('move').status).toBe('canceled');
});
