// The built commands, on every protocol that they serve. The rightful driver asks to go forward,
// and everyone else backward, by the same steps.
import { expect, it, onTestFinished, vi } from 'vitest';
import { foxgloveClient } from '../../testing/foxglove-client.ts';
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import type { SecureState } from '../../testing/secure.ts';
import type { Credentials } from '../../worker/network/host.ts';
import { client, request, secureState, upgrade } from './testing.ts';

const FOXGLOVE = ['foxglove.websocket.v1', 'foxglove.sdk.v1'];
const PROTOCOLS = ['sultana', 'sultana.raft.1', 'tcp', ...FOXGLOVE];
const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

interface Hand {
  call(service: string, request?: object): Promise<unknown>;
  advertise(topic: string, type: string): (message: object) => void;
  close(): void;
}

/** Each gives its address, and every forward speed that the robot has been commanded so far. */
const TARGETS = {
  async robot(state: SecureState) {
    const address = await state.start('robot', '--start', 'standing');
    const network = client();
    const connection = await network.connect(address, state.credentials('Observer', 'watch'));
    const speeds: number[] = [];
    const hear = ({ x_vel }) => void speeds.push(x_vel);
    network.createNode('observer').createSubscriber('command', undefined, hear, { connection });
    await soon(() => expect(speeds).not.toEqual([]));
    return { address, speeds: () => speeds };
  },
  async bridge(state: SecureState) {
    const upstream = await FoxgloveRobot.start();
    onTestFinished(() => upstream.close());
    const address = await state.start('bridge', '--upstream', upstream.url);
    const connection = await client().connect(address, state.credentials('Observer', 'watch'));
    await soon(() => expect(connection.getTopicCodec('odom')).toBeDefined());
    return { address, speeds: () => upstream.commands.map(({ velocity }) => velocity[0]) };
  },
};

async function reach(protocol: string, address: string, given: Credentials): Promise<Hand> {
  if (FOXGLOVE.includes(protocol)) {
    const url = `${address}/?token=${given.token ?? ''}`;
    const theirs = await foxgloveClient(url, protocol, { ca: given.ca });
    return {
      call: (service, sent) => theirs.call(`/${service}`, sent),
      advertise: (topic, type) => theirs.advertise(`/${topic}`, type),
      close: () => theirs.socket.terminate(),
    };
  }
  const network = client();
  const connection = await network.connect(address, { ...given, raft: protocol.includes('raft') });
  const node = network.createNode('hand');
  return {
    call: (service, sent = {}) => node.createClient(service, undefined, { connection }).call(sent),
    advertise(topic, type) {
      const publisher = node.createPublisher(topic, type);
      return (message) => publisher.publish(message);
    },
    close: () => network.close(),
  };
}

/** Holds the deadman and the stick until `leave`. */
function push(hand: Hand, forward: number) {
  const deadman = hand.advertise('control/deadman', 'std_msgs/msg/Bool');
  const stick = hand.advertise('joy/gui', 'sensor_msgs/msg/Joy');
  const timer = setInterval(() => {
    deadman({ data: true });
    stick({ axes: [forward, 0, 0] });
  }, 20);
  onTestFinished(() => clearInterval(timer));
  return {
    /** Every step, whatever the answer to the one before. Gives the answers as text. */
    async ask(): Promise<string> {
      const steps = [['control/take'], ['control/arm'], ['set_listen', { data: 'joy/gui' }]];
      const answers: string[] = [];
      for (const step of steps as Parameters<Hand['call']>[])
        answers.push(await hand.call(...step).then(JSON.stringify, String));
      return answers.join(' ');
    },
    leave() {
      clearInterval(timer);
      hand.close();
    },
  };
}

it.each(['robot', 'bridge'] as const)('only the rightful driver moves a %s', async (target) => {
  const state = secureState();
  const { address, speeds } = await TARGETS[target](state);
  const [, tcpPort] = await soon(() => /tls:\/\/ on port (\d+)/.exec(state.stderr).slice());
  const { ca } = state;
  const revoked = state.credentials('Revoked');
  state.revoke('Revoked');
  const forwards = (): number => speeds().filter((speed) => speed > 0).length;
  async function moves(more: number, meanwhile?: () => Promise<unknown>): Promise<void> {
    const before = forwards();
    await soon(async () => {
      await meanwhile?.();
      expect(forwards()).toBeGreaterThanOrEqual(before + more);
    });
  }

  for (const protocol of PROTOCOLS) {
    const to = protocol === 'tcp' ? `tls://127.0.0.1:${tcpPort}` : address;
    const rightful = state.credentials('Driver');
    await expect(reach(protocol, to, { ca }), protocol).rejects.toThrow(/paired|401/);
    await expect(reach(protocol, to, revoked), protocol).rejects.toThrow(/revoked|401/);
    const headers = { Origin: 'https://other.example', Authorization: `Bearer ${rightful.token}` };
    if (protocol !== 'tcp') expect(await upgrade(to, [protocol], { ca, headers })).toBe(403);
    else await expect(request(to.replace('tls', 'https'), { ca, headers })).rejects.toThrow();

    const watcher = push(await reach(protocol, to, state.credentials('Watcher', 'watch')), -1);
    expect(await watcher.ask(), protocol).toContain('watch');
    const driver = push(await reach(protocol, to, rightful), 1);
    await moves(1, () => driver.ask());
    const second = push(await reach(protocol, to, state.credentials('Second')), -1);
    expect(await second.ask(), protocol).toContain('has control');
    await moves(3, () => driver.ask());
    for (const one of [second, watcher, driver]) one.leave();
    await soon(() => expect(speeds().at(-1)).toBe(0));
    expect(Math.min(...speeds()), protocol).toBe(0);
  }
});
