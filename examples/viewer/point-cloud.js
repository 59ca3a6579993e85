// Two point clouds: one from arrays of our own, and one that shows what a lidar sees.
import { World } from 'sultana';
import { Viewer } from 'sultana/viewer';

const world = await World.create();
world.addGround();
world.addBox(1, 1, 1, 1).setPosition([2, -1, 0.5]);
const post = world.addArticulatedSystem('<robot><link name="world"/></robot>');
const lidar = post.addSensor('world', {
  type: 'spinning_lidar',
  origin: { position: [0, 0, 0.6] },
  minPitch: -0.6,
});
while (world.getWorldTime() < 0.25) world.integrate();

const viewer = new Viewer({ world, container: document.querySelector('main') ?? undefined });
viewer.visuals.addPointCloud('scan').showScan(lidar, 'lime');

const [positions, colors] = [new Float32Array(3 * 2000), new Float32Array(4 * 2000)];
for (let i = 0; i < 2000; i++) {
  const share = i / 2000;
  positions.set([0.5 * Math.cos(40 * share), 0.5 * Math.sin(40 * share), 2 * share], 3 * i);
  colors.set([1, share, 0, 1], 4 * i);
}
const helix = viewer.visuals.addPointCloud('helix');
helix.setPoints(positions, colors);
helix.setPointSize(4);
