// The page's inputs against a real guard, on a fake clock.
import { expect, test, vi } from 'vitest';
import { webHost } from '../../worker/network/host.ts';
import type { Link } from '../../worker/network/link.ts';
import { Network } from '../../worker/network/network.ts';
import { State } from '../../worker/robot/messages.ts';
import { Guard } from '../../worker/safety/guard.ts';
import { linkOf, pass, settled, Way } from '../../testing/guarded.ts';
import { network, setPeer } from '../store/network.ts';
import { publish, usePublishing } from '../store/publishing.ts';
import { useRobot } from '../store/robot.ts';
import { useSource } from '../store/source.ts';
import { stop } from '../store/stop.ts';
import { useView } from '../store/view.ts';
import { takeControl } from '../teleop/driving.ts';
import { followInputs } from '../teleop/follow-inputs.ts';
import { escapeStops, followStanding, operate } from './standing.ts';

const host = vi.hoisted(() => ({}));
vi.mock('../store/link-host.ts', () => ({ studioHost: host }));
vi.mock('../store/theme.ts', () => ({ applyTheme: (t) => t, preferredTheme: () => 'dark' }));
vi.mock('../store/workers.ts', () => ({
  session: { stop: async () => {}, getTargets: async () => new Map() },
}));

const window = new EventTarget();
const document = Object.assign(new EventTarget(), {
  hidden: false,
  hasFocus: () => true,
  querySelector: () => null,
});
const buttons = Array.from({ length: 8 }, () => ({ pressed: false }));
const pad = { id: 'pad', index: 0, connected: true, axes: [0, 0, 0], buttons };
vi.useFakeTimers();
vi.stubGlobal('addEventListener', window.addEventListener.bind(window));
vi.stubGlobal('document', document);
vi.stubGlobal('Element', Map);
vi.stubGlobal('navigator', { getGamepads: () => [pad] });

let admit!: (link: Link) => void;
const listen = async (_, accept) => ((admit = accept), { close() {} });
const robot = new Network({ id: 'robot', host: { ...webHost, listen } as never });
const guard = new Guard(robot, { real: true });
const node = robot.createNode('robot');
let forward = 0;
guard.halted.add(() => (forward = 0));
node.createService('set_listen', 'sultana_msgs/String', () => ({ success: true }));
robot.onConnection((connection) =>
  node.createSubscriber('joy/gui', undefined, ({ axes }) => (forward = axes[0]), { connection }),
);
await robot.launchServer();
const [up, down] = [new Way(), new Way()];
Object.assign(host, { dial: async () => (admit(linkOf(down, up)), linkOf(up, down)) });
followStanding();
followInputs();
const connection = await settled(network.connect('robot.test'));
useSource.setState({ remote: { connection } as never });
setPeer(connection);
useRobot.setState({
  status: {
    state: State.IN_CONTROL,
    reason: '',
    actuators: [],
    sources: [{ topic: 'joy/gui' } as never],
  },
  services: new Set(['set_listen']),
});

const fire = (type, more = {}) => window.dispatchEvent(Object.assign(new Event(type), more));
const shift = (isDown: boolean) =>
  fire(isDown ? 'keydown' : 'keyup', { key: 'Shift', shiftKey: isDown });
const seen = async () => (await pass(200), [guard.state.deadman, forward]);

/** Leaves it armed, with nothing held. */
async function ready() {
  shift(false);
  fire('keyup', { code: 'KeyW' });
  [pad.axes[1], buttons[6].pressed, pad.connected] = [0, false, true];
  useView.setState({ dialog: undefined });
  await pass(50);
  takeControl();
  await pass(10);
  await settled(operate('clear'));
  await settled(operate('arm'));
  await pass(200);
}

async function drive() {
  await ready();
  shift(true);
  fire('keydown', { code: 'KeyW', shiftKey: true });
  expect(await seen()).toEqual([true, 0.5]);
}

test('a key moves a real robot only while Shift is held, and arming does not count one that was', async () => {
  await ready();
  fire('keydown', { code: 'KeyW' });
  expect(await seen()).toEqual([false, 0]);
  await drive();
  await settled(operate('disarm'));
  await settled(operate('arm'));
  fire('keydown', { key: 'Shift', shiftKey: true });
  expect(await seen()).toEqual([false, 0]);
});

test.each(
  Object.entries({
    'its release': () => shift(false),
    'a release that was missed': () =>
      fire('pointermove', { pointerType: 'mouse', shiftKey: false }),
    'Shift and Tab': () => fire('keydown', { key: 'Tab', shiftKey: true }),
    blur: () => fire('blur'),
    'a hidden page': () => document.dispatchEvent(new Event('visibilitychange')),
    'a dialog': () => useView.setState({ dialog: 'connect' }),
    Stop: stop,
  }),
)('the deadman ends with %s', async (_, end) => {
  await drive();
  end();
  expect(await seen()).toEqual([false, 0]);
});

test('a page that froze does not take the deadman up again', async () => {
  await drive();
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + 1500);
  expect(await seen()).toEqual([false, 0]);
});

test.each([() => (buttons[6].pressed = false), () => (pad.connected = false)])(
  'a gamepad’s trigger is a deadman until it is released or unplugged',
  async (end) => {
    await ready();
    pad.axes[1] = -1;
    expect(await seen()).toEqual([false, 0]);
    buttons[6].pressed = true;
    expect(await seen()).toEqual([true, 0.5]);
    end();
    expect(await seen()).toEqual([false, 0]);
  },
);

test('publishing says why it is refused, and a repeat ends at another’s Stop', async () => {
  await ready();
  const send = (hz?: number) =>
    publish('note', network.registry.codec('std_msgs/msg/Empty'), {}, hz);
  expect(send).toThrow('deadman is not held');
  send(10);
  guard.stop();
  await pass(10);
  expect(usePublishing.getState().statuses).toEqual([]);
  expect(send).toThrow('pressed Stop');
});

test('Escape in a dialog is a Stop only for whoever has control', async () => {
  await ready();
  expect([escapeStops(true), escapeStops(false)]).toEqual([true, true]);
  await settled(operate('release'));
  expect([escapeStops(true), escapeStops(false)]).toEqual([false, true]);
});
