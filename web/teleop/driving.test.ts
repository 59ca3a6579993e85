// The inputs, from the page's events to what is published, with a robot that agrees to everything.
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { State } from '../../worker/robot/messages.ts';
import { useLink } from '../store/link.ts';
import { callService, network, node, usePeer } from '../store/network.ts';
import { useRobot } from '../store/robot.ts';
import { useSource } from '../store/source.ts';
import { stop } from '../store/stop.ts';
import { useView } from '../store/view.ts';
import { changeSpeedLimit, move, press, release, takeControl, useDriving } from './driving.ts';
import { followInputs } from './follow-inputs.ts';

vi.mock('../store/theme.ts', () => ({ applyTheme: (t) => t, preferredTheme: () => 'dark' }));
vi.mock('../store/workers.ts', () => ({
  session: { play: vi.fn(), stop: async () => {}, getTargets: async () => new Map() },
}));
vi.mock('../store/network.ts', async (original) => ({
  ...(await original<object>()),
  callService: vi.fn(async () => ({ success: true })),
}));

const window = new EventTarget();
const document = Object.assign(new EventTarget(), {
  hidden: false,
  hasFocus: () => true,
  querySelector: () => null,
});
const pad = { id: 'pad', index: 0, connected: true, axes: [0, 0, 0], buttons: [{}, {}] };
let published: Record<string, object[]>;

vi.useFakeTimers();
vi.stubGlobal('addEventListener', window.addEventListener.bind(window));
vi.stubGlobal('document', document);
vi.stubGlobal('Element', Map);
vi.stubGlobal('navigator', { getGamepads: () => [pad] });
vi.spyOn(node, 'createPublisher').mockImplementation(
  (topic) => ({ publish: (message) => published[topic].push(message), close() {} }) as never,
);
followInputs();

const wait = (ms = 200) => vi.advanceTimersByTimeAsync(ms);
const fire = (type, more = {}) => window.dispatchEvent(Object.assign(new Event(type), more));
const forward = () => (published['joy/gui'].at(-1) as { axes: number[] } | undefined)?.axes[0] ?? 0;
const called = () => vi.mocked(callService).mock.calls;

function connect(remote: boolean, loaded = 'mpc') {
  const connection = {} as never;
  useSource.setState({ remote: remote ? ({ connection } as never) : undefined });
  usePeer.setState({ connection, open: true });
  useRobot.setState({
    status: {
      state: State.IN_CONTROL,
      reason: '',
      actuators: [],
      sources: [{ topic: 'joy/gui' } as never],
    },
    services: new Set(['set_listen', 'load_controller']),
    modules: { controllers: ['hold', 'mpc'], loaded },
  });
}

beforeEach(async () => {
  published = { 'joy/gui': [], jog: [] };
  fire('keyup', { code: 'KeyW' });
  pad.axes[1] = 0;
  connect(true);
  takeControl();
  await wait();
  vi.mocked(callService).mockClear();
});

const INPUTS = {
  key: {
    press: () => fire('keydown', { code: 'KeyW' }),
    // Not marked as a repeat, as on some systems when the focus comes back.
    keep: () => fire('keydown', { code: 'KeyW' }),
    release: () => fire('keyup', { code: 'KeyW' }),
  },
  pad: {
    press: () => (pad.axes[1] = -1),
    keep: () => (pad.axes[1] = -0.9),
    release: () => (pad.axes[1] = 0),
  },
  stick: {
    press: () => press('stick', 'touch', { axes: [1, 0, 0] }),
    keep: () => move('stick', { axes: [0.9, 0, 0] }),
    release: () => release('stick'),
  },
};

const there = (store, away, back) => () => [away, back].forEach((state) => store.setState(state));
const BREAKS = {
  'a lost focus': () => fire('blur'),
  'a hidden page': () => document.dispatchEvent(new Event('visibilitychange')),
  'a dialog': there(useView, { dialog: 'gallery' }, { dialog: undefined }),
  Stop: stop,
  'a silent link': there(useLink, { status: 'silent' }, { status: 'sound' }),
  'a reconnection': there(usePeer, { open: false }, { open: true }),
};

describe.each(Object.entries(INPUTS))('a %s', (_, input) => {
  it.each(Object.entries(BREAKS))('is zeroed by %s, and must be pressed anew', async (__, cut) => {
    input.press();
    await wait();
    expect(forward()).toBe(0.5);
    cut();
    expect(forward()).toBe(0);

    const sent = published['joy/gui'].length;
    takeControl();
    await wait();
    input.keep();
    await wait(1000);
    expect(useDriving.getState().control).toBe('held');
    for (const message of published['joy/gui'].slice(sent))
      expect(message).toEqual({ axes: [0, 0, 0] });

    for (const [step, speed] of [
      [input.release, 0],
      [input.press, 0.5],
      [input.release, 0],
    ] as const) {
      step();
      await wait();
      expect(forward()).toBe(speed);
    }
  });
});

it('zeroes an unplugged pad, and ignores one that comes back held', async () => {
  INPUTS.pad.press();
  await wait();
  pad.connected = false;
  fire('gamepaddisconnected');
  expect(forward()).toBe(0);
  pad.connected = true;
  await wait(1000);
  expect(forward()).toBe(0);
});

it('stops from the pad, even behind a dialog', async () => {
  useView.setState({ dialog: 'gamepad' });
  pad.buttons[1] = { pressed: true };
  await wait();
  expect(useDriving.getState().control).toBe('none');
  pad.buttons[1] = {};
  useView.setState({ dialog: undefined });
});

it('scales by the speed limit, which starts again for another robot', async () => {
  INPUTS.key.press();
  for (let presses = 0; presses < 9; presses++) changeSpeedLimit(1);
  await wait();
  expect(forward()).toBe(1);
  connect(true);
  expect(useDriving.getState().speedLimit).toBe(50);
});

it('readies the page’s own robot at the first press, and a remote one never', async () => {
  connect(true, 'hold');
  INPUTS.key.press();
  await wait();
  expect([called(), forward()]).toEqual([[], 0]);
  expect(useDriving.getState().obstacle?.remedy).toMatchObject({ label: 'Load mpc' });

  INPUTS.key.release();
  connect(false, 'hold');
  INPUTS.key.press();
  await wait();
  expect(called()).toEqual([
    ['set_listen', { data: `joy/gui<&>${network.id}` }],
    ['load_controller', { data: 'mpc' }],
  ]);
  expect(forward()).toBe(0.5);
});

it('says why the controller failed, and takes no input', async () => {
  INPUTS.key.press();
  const reason = 'The controller "mpc" failed. The solve did not converge.';
  useRobot.setState(({ status }) => ({
    status: { ...status!, state: State.MOTOR_DAMPING, reason },
  }));
  expect(forward()).toBe(0);
  expect(useDriving.getState().obstacle?.reason).toContain(reason);
  expect(INPUTS.stick.press()).toBe(false);
});

it('leads a dragged tip at the speed limit, and ends with one empty jog', async () => {
  press('tip', 'touch', { link: 'palm', point: [0, 0, 0], start: [0, 0, 1], target: [9, 0, 1] });
  await wait(2000);
  expect(published.jog.at(-1)).toMatchObject({ target: { x: expect.closeTo(0.5, 1), z: 1 } });
  const sent = published.jog.length;
  release('tip');
  await wait();
  expect(published.jog.slice(sent)).toEqual([{ names: [], velocities: [] }]);
});
