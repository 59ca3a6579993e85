// A spinning lidar finds the nearest of three pillars.
import { World } from 'sultana';

const world = await World.create();
world.setGravity([0, 0, 0]);
world.addCylinder(0.5, 4, 1).setPosition([5, 0, 0]);
world.addCylinder(0.5, 4, 1).setPosition([0, 3, 0]);
world.addCylinder(0.5, 4, 1).setPosition([-4, -4, 0]);

const post = world.addArticulatedSystem('<robot><link name="world"/></robot>');
const lidar = post.addSensor('world', { type: 'spinning_lidar', yawSamples: 720, pitchSamples: 9 });
while (world.getWorldTime() < 0.25) world.integrate();

// The scan is x, y and z of each hit, in the lidar's frame.
const scan = lidar.getScan();
let nearest = Infinity;
for (let i = 0; i < scan.length; i += 3)
  nearest = Math.min(nearest, Math.hypot(scan[i], scan[i + 1]));
console.log(`nearest: ${nearest.toFixed(2)} m`); // nearest: 2.50 m
