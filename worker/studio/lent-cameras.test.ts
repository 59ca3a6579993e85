import { expect, it } from 'vitest';
import { eventually, network } from '../../testing/networks.ts';
import { dropped, Rig } from '../../testing/studio.ts';

const FILES = {
  'yard.xml': `<raisim version="1.0"><objects><ground/>
    <articulatedSystem name="post" urdf_path="post.urdf"/></objects></raisim>`,
  'post.urdf': `<robot name="post"><link name="world"/><link name="head"/>
    <joint name="mount" type="fixed"><parent link="world"/><child link="head"/><origin xyz="0 0 1"/></joint>
    <sultana><sensor name="eye" link="head" type="rgb" update_rate="10">
      <camera horizontal_fov="1"><image width="2" height="2"/><clip near="0.1" far="9"/></camera>
    </sensor></sultana></robot>`,
};
const RED = new Uint8Array(16).map((_, i) => (i % 4 < 2 ? 0 : 255));

async function watched() {
  const rig = await Rig.play(dropped(FILES));
  const [gui, { port1, port2 }] = [network('gui'), new MessageChannel()];
  rig.session.serveRobot(rig.id('post'), port2);
  const connection = await gui.connect(port1);
  const shots = () => rig.session.takeShots().shots;
  expect(shots()).toEqual([]);

  let last;
  const subscriber = gui.node.createSubscriber(
    'head/eye/image_raw',
    undefined,
    (image) => (last = image),
    { connection },
  );
  await eventually(() => expect(shots()).toHaveLength(1));
  /** Waits for a picture of that time, and says who drew it. */
  async function painterAt(time) {
    const stamp = () => last.header.stamp.sec + 1e-9 * last.header.stamp.nanosec;
    await eventually(() => expect(stamp()).toBeCloseTo(time, 4));
    return [...last.data.slice(0, 3)].join() === '255,0,0' ? 'page' : 'engine';
  }
  return { rig, shots, subscriber, painterAt };
}

it("publishes the page's picture on the camera's topic, with the time of its shot", async () => {
  const { rig, shots, subscriber, painterAt } = await watched();
  rig.wait(0.12);
  const [shot] = shots();
  expect(shot).toMatchObject({ object: rig.id('post'), pose: { position: [0, 0, 1] } });
  rig.wait(0.03);
  rig.session.deliverShot(shot, RED);
  expect(await painterAt(0.12)).toBe('page');
  expect(shots()).toEqual([]);
  rig.wait(0.05);
  expect(shots()).toHaveLength(1);
  subscriber.close();
  await eventually(() => expect(shots()).toEqual([]));
});

it('leaves the picture to the engine when the page stops asking', async () => {
  const { rig, shots, painterAt } = await watched();
  const [shot] = shots();
  rig.wait(2.5);
  rig.session.deliverShot(shot, RED);
  expect(await painterAt(2.5)).toBe('engine');
});

it('drops a picture of the scene before a reset', async () => {
  const { rig, shots, painterAt } = await watched();
  rig.wait(1);
  const [shot] = shots();
  rig.session.reset();
  rig.wait(0.1);
  rig.session.deliverShot(shot, RED);
  expect(await painterAt(0.1)).toBe('engine');
});
