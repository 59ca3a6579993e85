// Shows the world that remote-server.js runs. The copy here is only drawn, and never stepped.
import { Network, World } from 'sultana';
import { Viewer } from 'sultana/viewer';

const port = Number(new URLSearchParams(location.search).get('port') ?? 9010);
const network = new Network({ id: 'viewer' });
const connection = await network.connect('127.0.0.1', port);
const node = network.createNode('viewer');
const viewer = new Viewer({ container: document.querySelector('main') ?? undefined });

/** @type {World | undefined} */
let world;

/** @param {{ data: string }} scene */
async function build({ data }) {
  world = await World.create(data);
  viewer.setWorld(world);
}

/** @param {{ data: Float64Array }} positions */
function move({ data }) {
  ['red', 'orange', 'blue'].forEach((name, i) => {
    const ball = /** @type {import('sultana').SingleBody | undefined} */ (world?.getObject(name));
    ball?.setPosition(data.subarray(3 * i, 3 * i + 3));
  });
}

node.createSubscriber('scene', 'std_msgs/msg/String', build, { connection });
node.createSubscriber('positions', 'std_msgs/msg/Float64MultiArray', move, { connection });
