// A depth camera measures a crate in front of a wall, and turns its pixels into points.
import { World } from 'sultana';

const world = await World.create();
world.setGravity([0, 0, 0]);
world.addBox(1, 20, 20, 1).setPosition([5, 0, 0]);
world.addBox(1, 1, 1, 1).setPosition([2, 0, 0]);

const post = world.addArticulatedSystem('<robot><link name="world"/></robot>');
const [width, height] = [64, 48];
const camera = post.addSensor('world', { type: 'depth', width, height, far: 10 });
while (camera.getUpdateTimeStamp() < 0) world.integrate();

const depths = camera.getDepthArray();
console.log(`crate: ${depths[(height / 2) * width + width / 2]} m`); // crate: 1.5 m
console.log(`wall: ${depths[0]} m`); // wall: 4.5 m
console.log(`${camera.get3DPoints().length / 3} points`); // 3072 points
