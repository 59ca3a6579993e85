import { expect, test } from 'vitest';
import { driver, fakeClock, fakeServer, pass } from '../../testing/guarded.ts';
import { Sample } from '../network/topic.ts';
import { Guard } from './guard.ts';

test('a call that is made the moment that control is seen to come is not taken for an old one', async () => {
  fakeClock();
  const { server, join } = await fakeServer();
  const guard = new Guard(server, { real: false });
  server.node.createService('move', 'std_srvs/srv/Trigger', () => ({ success: true }));
  const [ann, bob] = [await join(driver('Ann')), await join(driver('Bob'))];
  await ann.ask('take');
  await bob.ask('take');
  let moved: Promise<unknown> | undefined;
  bob.control.changed.add(() => {
    moved ??= bob.begin('move').catch(String);
  });

  // As over Raft, the state gets there before the ordered bytes do.
  bob.ways.down.stall();
  await ann.ask('grant');
  const topic = bob.connection.directory.topics.get('control/state')!;
  const bytes = topic.layout.codec().encode(guard.state);
  topic.deliver(new Sample(bytes, performance.now(), true));
  await pass(10);
  bob.ways.down.stall(false);
  await pass(10);
  expect(await moved).toMatchObject({ success: true });
});
