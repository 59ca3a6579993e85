// A colour camera finds a red ball.
import { World } from 'sultana';

const world = await World.create();
world.setGravity([0, 0, 0]);
world.addSphere(0.3, 1, { appearance: 'red' }).setPosition([4, 1, 0]);

const post = world.addArticulatedSystem('<robot><link name="world"/></robot>');
const [width, height] = [160, 120];
const camera = post.addSensor('world', { type: 'rgb', width, height, horizontalFov: Math.PI / 2 });
while (camera.getUpdateTimeStamp() < 0) world.integrate();

// Each pixel is blue, green, red and alpha.
const image = camera.getImageBuffer();
const columns = [];
for (let pixel = 0; pixel < width * height; pixel++)
  if (image[4 * pixel + 2] > 2 * image[4 * pixel]) columns.push(pixel % width);

// With a field of 90°, the focal length is half the width.
const middle = columns.reduce((sum, column) => sum + column + 0.5, 0) / columns.length;
const degrees = (Math.atan(1 - middle / (width / 2)) * 180) / Math.PI;
console.log(`${degrees.toFixed(0)}° to the left`); // 14° to the left
