import { describe, expect, test } from 'vitest';
import { driver, fakeServer, pass, settled, fakeClock, watcher } from '../../testing/guarded.ts';
import type { Access } from '../network/link.ts';
import { Guard } from './guard.ts';

const TRIGGER = 'std_srvs/srv/Trigger';
const NUMBER = 'std_msgs/msg/Int32';

/** A robot that notes each call and command that reaches it. */
async function rig(real: boolean) {
  fakeClock();
  const { server, join } = await fakeServer();
  const guard = new Guard(server, {
    real,
    reads: (name) => name === 'look',
    slackens: (name) => name === 'damp',
  });
  const node = server.createNode('robot');
  const done: (string | number)[] = [];
  const halts: string[] = [];
  guard.halted.add((reason) => halts.push(reason));
  for (const name of ['look', 'move', 'damp', 'stop'])
    node.createService(name, TRIGGER, () => void done.push(name), { immediate: true });
  node.serveParameters();
  server.onConnection((connection) =>
    node.createSubscriber<{ data: number }>('go', NUMBER, ({ data }) => done.push(data), {
      connection,
    }),
  );
  async function add(access?: Access, id?: string) {
    const peer = await join(access, id);
    const publisher = peer.node.createPublisher('go', NUMBER);
    await pass(5);
    const send = (data: number) => {
      publisher.publish({ data });
      return pass(5);
    };
    const drive = async () => {
      await settled(peer.control.takeAndArm());
      const release = peer.control.holdDeadman();
      await pass(60);
      return release;
    };
    return { ...peer, send, drive };
  }
  return { guard, node, done, halts, add };
}

describe('the lease', () => {
  test('a local program needs none until someone takes it, and its stop does not latch', async () => {
    const { guard, done, add } = await rig(false);
    const [script, tablet] = [await add(), await add(driver('Tablet'))];
    await script.call('stop');
    await script.call('move');
    await script.send(1);
    await expect(tablet.call('move')).rejects.toThrow('Call control/take first');
    await tablet.send(2);
    await tablet.ask('take');
    await expect(script.call('move')).rejects.toThrow('"Tablet" has control');
    await script.send(3);
    await tablet.send(4);
    expect(done).toEqual(['stop', 'move', 1, 4]);
    await script.call('stop');
    expect(guard.state.stopped).toBe(true);
  });

  test('a watcher can read and Stop, and nothing else', async () => {
    const { guard, done, add } = await rig(false);
    const [guest, other] = [await add(watcher('Guest')), await add()];
    await guest.call('look');
    await guest.call('parameters/get');
    for (const name of ['move', 'damp', 'parameters/set'])
      await expect(guest.call(name)).rejects.toThrow('watch only');
    await guest.send(1);
    await guest.call('stop');
    for (const operation of ['take', 'arm', 'clear', 'grant', 'disarm'] as const)
      expect((await guest.ask(operation)).success).toBe(false);
    await expect(guest.call('damp')).rejects.toThrow('watch only');
    expect(done).toEqual(['look', 'stop']);
    expect(guard.state).toMatchObject({ stopped: true, stopped_by: 'Guest', holder: '' });
    expect(other.connection.getTopicCodec('go')).toBeUndefined();
  });

  test('a request is seen by the holder, who refuses or grants it; handover halts and disarms', async () => {
    const { guard, done, halts, add } = await rig(true);
    const [ann, bob, cy] = [await add(driver('Ann')), await add(driver('Bob')), await add()];
    await ann.drive();
    expect((await bob.ask('take')).message).toContain('has been asked');
    expect((await cy.ask('take')).message).toContain('"Bob" has asked');
    expect(ann.control.standing?.state.asker).toBe('Bob');
    expect((await bob.ask('grant')).success).toBe(false);
    await ann.ask('refuse');
    expect(guard.state).toMatchObject({ holder: 'Ann', asker: '', armed: true });
    await bob.ask('take');
    await ann.ask('grant');
    expect(halts.at(-1)).toBe('"Ann" handed control to "Bob".');
    expect(guard.state).toMatchObject({ holder: 'Bob', armed: false, deadman: false });
    await Promise.all([ann.send(1), bob.send(2)]);
    expect(done).toEqual([]);
  });

  test('an unanswered request takes control only from a robot that cannot be moving', async () => {
    const { guard, add } = await rig(false);
    const [ann, bob] = [await add(driver('Ann')), await add(driver('Bob'))];
    await ann.ask('take');
    for (const holder of ['Ann', 'Bob']) {
      await bob.ask('take');
      await pass(30_100);
      expect(guard.state).toMatchObject({ holder, asker: '' });
      await bob.ask('stop');
    }
  });

  test('a silent holder is halted, and then loses it', async () => {
    const { guard, halts, add } = await rig(false);
    const ann = await add(driver('Ann'));
    await ann.ask('take');
    await pass(5000);
    expect(halts).toHaveLength(1);
    ann.ways.up.stall();
    await pass(1300);
    expect([halts.length, guard.state.holder]).toEqual([2, 'Ann']);
    await pass(1800);
    expect(guard.state.holder).toBe('');
    await ann.send(1);
    ann.ways.up.stall(false);
    await expect(ann.call('move')).rejects.toThrow('does not have control');
  });

  test('claiming the holder’s id and name gives nothing', async () => {
    const { guard, done, add } = await rig(true);
    const ann = await add(driver('Ann'));
    const release = await ann.drive();
    const twin = await add(driver('Ann'), ann.network.id);
    await expect(twin.call('move')).rejects.toThrow('has control');
    await twin.send(1);
    await twin.ask('release');
    release();
    twin.control.holdDeadman();
    await pass(100);
    expect(guard.state).toMatchObject({ armed: true, deadman: false });
    expect(done).toEqual([]);
  });

  test('a topic that is lent passes under the holder’s deadman, until a revocation', async () => {
    const { guard, done, add } = await rig(true);
    const [ann, planner, rival] = [await add(driver('Ann')), await add(), await add()];
    const guest = await add(watcher('Guest'));
    const release = await ann.drive();
    guard.lend('go', 'first');
    for (const [i, peer] of [guest, planner, rival].entries()) await peer.send(i);
    release();
    await pass(5);
    await planner.send(3);
    await ann.ask('disarm');
    await ann.drive();
    await planner.send(4);
    expect(done).toEqual([1]);
  });
});

describe('Stop', () => {
  test('latches until the holder clears it, and lets only the holder take power away', async () => {
    const { guard, done, add } = await rig(true);
    const [ann, bob] = [await add(driver('Ann')), await add(driver('Bob'))];
    await ann.drive();
    await bob.call('stop');
    await ann.send(1);
    await expect(ann.call('move')).rejects.toThrow('"Bob" pressed Stop');
    await expect(bob.call('damp')).rejects.toThrow('has control');
    await ann.call('damp');
    expect((await ann.ask('arm')).success).toBe(false);
    expect((await bob.ask('clear')).success).toBe(false);
    await ann.ask('clear');
    await ann.send(2);
    expect(guard.state).toMatchObject({ stopped: false, armed: false, holder: 'Ann' });
    expect(done).toEqual(['stop', 'damp']);
  });

  test('nothing that was on its way takes effect after it has been cleared', async () => {
    const { done, add } = await rig(false);
    const [script, other] = [await add(), await add()];
    script.ways.up.stall();
    const late = script.begin('move').catch(String);
    await script.send(1);
    await other.ask('stop');
    await script.send(2);
    await other.ask('clear');
    script.ways.up.stall(false);
    expect(await settled(late)).toContain('sent before a Stop');
    await script.call('move');
    await script.send(3);
    expect(done).toEqual(['move', 3]);
  });

  test('a clear that was on its way does not undo a later one', async () => {
    const { guard, add } = await rig(false);
    const [ann, guest] = [await add(driver('Ann')), await add(watcher('Guest'))];
    await ann.ask('stop');
    ann.ways.up.stall();
    const late = ann.control.request('clear').catch(String);
    await guest.ask('stop');
    ann.ways.up.stall(false);
    await settled(late);
    expect(guard.state).toMatchObject({ stopped: true, stopped_by: 'Guest' });
  });

  test('calls and messages that wait in a busy group never begin', async () => {
    const { guard, node, done, add } = await rig(false);
    const slow = () => new Promise<void>((end) => setTimeout(end, 200));
    node.createService('slow', TRIGGER, slow, { group: 'one' });
    node.createService('next', TRIGGER, () => void done.push('next'), { group: 'one' });
    const ann = await add(driver('Ann'));
    await ann.ask('take');
    const options = { group: 'one', connection: guard.holder };
    node.createSubscriber('go', NUMBER, () => done.push('queued'), options);
    const calls = Promise.allSettled([ann.begin('slow'), ann.begin('next')]);
    await ann.send(1);
    await ann.ask('stop');
    await ann.ask('clear');
    await settled(calls);
    expect(done).toEqual([1]);
  });
});

describe('a real robot', () => {
  test('takes arming for every write, even a local one, and a deadman for commands', async () => {
    const { done, halts, add } = await rig(true);
    const script = await add();
    await expect(script.call('move')).rejects.toThrow('control/take');
    await script.ask('take');
    await expect(script.call('damp')).rejects.toThrow('control/arm');
    await script.ask('arm');
    await script.call('move');
    await script.send(1);
    const release = await script.drive();
    await script.send(2);
    release();
    await script.send(3);
    expect(done).toEqual(['move', 2]);
    expect(halts.at(-1)).toBe('The deadman was released.');
  });

  test('halts within 0.45 s of the last deadman, and takes no late one', async () => {
    const { guard, done, halts, add } = await rig(true);
    const ann = await add(driver('Ann'));
    const release = await ann.drive();
    ann.ways.up.stall();
    await ann.send(1);
    await pass(440);
    expect(halts.at(-1)).toBe('The deadman fell silent.');
    release();
    await pass(450);
    const { revision } = guard.state;
    ann.ways.up.stall(false);
    await pass(5);
    expect([guard.state.revision, done]).toEqual([revision, []]);
  });

  test('is disarmed and free after a reconnection, and the deadman is let go', async () => {
    const { guard, done, add } = await rig(true);
    const ann = await add(driver('Ann'));
    await ann.drive();
    ann.cut();
    await pass(5);
    expect(guard.state).toMatchObject({ holder: '', armed: false });
    await pass(300);
    expect(ann.control.standing?.state).toEqual(guard.state);
    await settled(ann.control.takeAndArm());
    await pass(200);
    await ann.send(1);
    expect(done).toEqual([]);
  });

  test('is disarmed by its owner, and by five idle minutes', async () => {
    const { guard, add } = await rig(true);
    const ann = await add(driver('Ann'));
    await ann.drive();
    guard.disarm('The robot restarted.');
    await pass(100);
    expect(guard.state).toMatchObject({ holder: 'Ann', armed: false, deadman: false });
    await ann.ask('arm');
    await pass(20_000);
    await ann.call('move');
    await pass(290_000);
    expect(guard.state.armed).toBe(true);
    await pass(10_100);
    expect(guard.state.armed).toBe(false);
  });
});
