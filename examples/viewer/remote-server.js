// Runs a world in Node, for remote-viewer.js to show. Its argument is the port.
import { Network, World } from 'sultana';
import { nodeHost } from 'sultana/node';

const world = await World.create();
world.addGround();
world.setDefaultMaterial(0.8, 0.8, 0.01);
const balls = ['red', 'orange', 'blue'].map((name) =>
  world.addSphere(0.4, 1, { name, appearance: name }),
);

const network = new Network({ id: 'balls', host: nodeHost });
const node = network.createNode('simulation');

// The scene goes once, latched for whoever comes later. After that only poses travel.
const data = new TextDecoder().decode(world.exportToXml().get('world.xml'));
node.createPublisher('scene', 'std_msgs/msg/String', { latched: true }).publish({ data });
const positions = node.createPublisher('positions', 'std_msgs/msg/Float64MultiArray');

let ticks = 0;
node.createPeriodicTask('step', 50, () => {
  if (ticks++ % 250 === 0) balls.forEach((ball, i) => ball.setPosition([0, i - 1, 1.5 + i / 2]));
  for (let i = 0; i < 4; i++) world.integrate();
  positions.publish({ data: balls.flatMap((ball) => [...ball.getPosition()]) });
});

const port = Number(process.argv[2] ?? 9010);
console.log((await network.launchServer({ type: 'websocket', port })).address);
