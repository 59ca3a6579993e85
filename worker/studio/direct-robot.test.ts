import { expect, it, onTestFinished } from 'vitest';
import { dialMessages } from '../../cli/host/dial-messages.ts';
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import { eventually, network } from '../../testing/networks.ts';
import { RosbridgeRobot } from '../../testing/rosbridge-robot.ts';
import { FoxgloveGateway } from '../gateway/gateway.ts';
import { ControlClient } from '../safety/control-client.ts';
import { DirectRobot } from './direct-robot.ts';

async function open(url, protocol?) {
  const direct = new DirectRobot(dialMessages);
  onTestFinished(() => direct.close());
  const { port1, port2 } = new MessageChannel();
  const failure = await direct.open({ url, protocol, timeoutMs: 20_000, reconnect: true }, port2);
  return { direct, failure, port: port1 };
}

it.each([FoxgloveRobot, RosbridgeRobot])(
  'writes nothing to a $name until it is allowed to, even when armed or stopped',
  async (kind) => {
    const robot = await kind.start();
    onTestFinished(() => robot.close());
    const { direct, port } = await open(robot.url);
    const studio = network('studio');
    const connection = await studio.connect(port);
    const call = (name) => studio.node.createClient(name, undefined, { connection }).call();
    const control = new ControlClient(studio.node, connection);
    await eventually(() => expect(connection.getServiceCodecs('reset_odometry')).toBeDefined());
    await control.takeAndArm();
    await expect(call('reset_odometry')).rejects.toThrow('only watches');
    expect(await call('stop')).toMatchObject({
      success: false,
      message: expect.stringMatching(/Nothing was sent/),
    });
    expect([robot.received, robot.calls]).toEqual([[], []]);

    direct.allowCommands(true);
    await control.request('clear');
    await control.takeAndArm();
    expect(await call('reset_odometry')).toMatchObject({ success: true });
  },
);

it('knows one of our own servers, though that speaks Foxglove too', async () => {
  const robot = network('robot');
  const gateway = new FoxgloveGateway(robot);
  const { address } = await robot.launchServer({ type: 'websocket', port: 0, gateway });
  for (const protocol of [undefined, 'foxglove', 'rosbridge'])
    expect((await open(address, protocol)).failure).toMatchObject({ code: 'ours' });
});
