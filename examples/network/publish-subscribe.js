// One network publishes a topic, and another subscribes to it over a WebSocket.
import { Network } from 'sultana';
import { nodeHost } from 'sultana/node';

const rover = new Network({ id: 'rover', host: nodeHost });
const power = rover.createNode('power');
const battery = power.createPublisher('battery', 'sensor_msgs/msg/BatteryState');
power.createPeriodicTask('measure', 20, () => battery.publish({ voltage: 24.5 }));
const { address } = await rover.launchServer({ type: 'websocket', port: 0 });

// This half could as well be in another process, or without `host` in a page.
const station = new Network({ id: 'station', host: nodeHost });
const connection = await station.connect(address);
station.createNode('display').createSubscriber(
  'battery',
  'sensor_msgs/msg/BatteryState',
  ({ voltage }) => {
    console.log('volts:', voltage); // volts: 24.5
    station.close();
    rover.close();
  },
  { connection },
);
