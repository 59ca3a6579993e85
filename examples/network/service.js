// A service of a type of our own, called over TCP. A handler that throws fails the call.
import { Network, NetworkError } from 'sultana';
import { nodeHost } from 'sultana/node';

const arm = new Network({ id: 'arm', host: nodeHost });
arm.registry.add('demo/srv/Reach', 'float64 x\nfloat64 y\n---\nfloat64 distance');
arm.createNode('planner').createService('reach', 'demo/srv/Reach', ({ x, y }) => {
  const distance = Math.hypot(Number(x), Number(y));
  if (distance > 1) throw new Error('That is out of reach.');
  return { distance };
});
const { address } = await arm.launchServer({ type: 'tcp' });

// The arm sends its definitions, so the client need name no type.
const station = new Network({ id: 'station', host: nodeHost });
const connection = await station.connect(address);
const reach = station.createNode('panel').createClient('reach', undefined, { connection });

console.log(await reach.call({ x: 0.3, y: 0.4 })); // { distance: 0.5 }
try {
  await reach.call({ x: 3, y: 4 });
} catch (error) {
  if (error instanceof NetworkError) console.log(error.code); // failed
}
station.close();
arm.close();
