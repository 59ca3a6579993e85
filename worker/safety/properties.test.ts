// Random peers do random things over links that stall and break, and all that reaches the robot is judged.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { driver, fakeClock, fakeServer, pass, watcher } from '../../testing/guarded.ts';
import type { Connection } from '../network/connection.ts';
import { Guard } from './guard.ts';
import { OPERATIONS, type ControlState } from './messages.ts';

const PEERS = [driver('Ann'), driver('Bob'), watcher('Guest'), undefined];
const DEEDS = [...OPERATIONS, 'hold', 'let go', 'stall', 'resume', 'cut', 'call'] as const;
const STAMPED = 'std_msgs/msg/Float64';

const step = fc.record({
  who: fc.nat(PEERS.length - 1),
  deeds: fc.oneof(
    fc.array(fc.constantFrom(...DEEDS), { minLength: 1, maxLength: 3 }),
    fc.constant(['clear', 'take', 'arm', 'hold', 'call'] as const),
    fc.constant(['release', 'call'] as const),
  ),
  waitMs: fc.constantFrom(0, 3, 10, 60, 500),
});

test('there are never two movers, and none while stopped, disarmed or without a deadman', async () => {
  fakeClock();
  const moved = { real: 0, simulated: 0 };
  const steps = fc.array(step, { minLength: 10, maxLength: 25 });
  const property = fc.asyncProperty(fc.boolean(), steps, async (real, script) => {
    const { server, join, close } = await fakeServer();
    const guard = new Guard(server, { real });
    const faults: string[] = [];
    /** When each peer last sent a held deadman, by its device. */
    const heldMs = new Map<string | undefined, number>();
    let stoppedMs = -Infinity;
    let mover: Connection | undefined;
    guard.stopped.add(() => (stoppedMs = performance.now()));
    guard.halted.add(() => (mover = undefined));

    function judge(from: Connection, sentMs: number, isCommand: boolean): void {
      const state: ControlState = guard.state;
      const device = from.access?.device;
      const rules = {
        watcher: from.access?.role === 'watch',
        'no lease': guard.holder ? guard.holder !== from : real || device !== undefined,
        'second mover': (mover ?? from) !== from && mover?.state === 'open',
        stopped: state.stopped,
        'from before a Stop': sentMs < stoppedMs,
        disarmed: real && !state.armed,
        'no deadman': real && isCommand && !(performance.now() - heldMs.get(device)! <= 400),
      };
      for (const [rule, broken] of Object.entries(rules)) if (broken) faults.push(rule);
      mover = from;
      moved[real ? 'real' : 'simulated']++;
    }
    server.node.createService<{ data: string }>('move', 'sultana_msgs/String', ({ data }, info) =>
      judge(info.connection!, Number(data), false),
    );
    server.onConnection((connection) =>
      server.node.createSubscriber(
        'go',
        STAMPED,
        ({ data }) => judge(connection, Number(data), true),
        {
          connection,
        },
      ),
    );

    const peers = [];
    for (const access of PEERS) {
      // They all claim one id, and all send commands all the time.
      const peer = { ...(await join(access, 'twin')), holds: false };
      const publisher = peer.node.createPublisher('go', STAMPED);
      peer.node.createPeriodicTask('send', 20, () => {
        if (peer.holds) heldMs.set(access?.device, performance.now());
        peer.control.sendDeadman(peer.holds);
        publisher.publish({ data: performance.now() });
      });
      peers.push(peer);
    }
    for (const { who, deeds, waitMs } of script) {
      const peer = peers[who];
      for (const deed of deeds) {
        if (deed === 'hold' || deed === 'let go') peer.holds = deed === 'hold';
        else if (deed === 'stall' || deed === 'resume') peer.ways.up.stall(deed === 'stall');
        else if (deed === 'cut') peer.cut();
        else if (deed === 'call')
          peer.begin('move', { data: `${performance.now()}` }).catch(String);
        else peer.control.request(deed).catch(String);
        await pass(Math.min(waitMs, 3));
      }
      await pass(waitMs);
    }
    close();
    expect(faults).toEqual([]);
  });
  await fc.assert(property, { seed: 8, numRuns: 20 });
  expect(Math.min(moved.real, moved.simulated)).toBeGreaterThan(20);
});
