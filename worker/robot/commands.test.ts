import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { robotNode } from '../../testing/robot-nodes.ts';
import { ANYONE, Arbiter } from './arbiter.ts';
import { State } from './messages.ts';

const SETTINGS = {
  sources: [
    { topic: 'auto', priority: 2, listenByDefault: true },
    { topic: 'stick', priority: 1, listenByDefault: false },
  ],
  delayMs: 500,
  fadeMs: 500,
  maxVelocity: [1, 0.5, 1],
  maxAcceleration: [8, 4, 4],
};

describe('the arbiter', () => {
  function online() {
    const arbiter = new Arbiter(SETTINGS);
    arbiter.setOnline('auto', 'planner', true);
    arbiter.setOnline('stick', 'tablet', true);
    return arbiter;
  }

  it('obeys the listened source with the lowest number, and only from its network', () => {
    const arbiter = online();
    const send = () => {
      arbiter.hear('auto', 'planner', [0.2, 0, 0], 0);
      arbiter.hear('stick', 'tablet', [0.7, 0, 0], 0);
      arbiter.hear('stick', 'other', [-1, 0, 0], 0);
      return arbiter.update(0, 1)[0];
    };
    expect(send()).toBe(0.2);
    arbiter.listen('stick', 'tablet');
    expect(arbiter.update(0, 1)[0]).toBe(0);
    expect(send()).toBe(0.7);
    arbiter.listen('stick', undefined);
    expect(send()).toBe(0.2);
  });

  it('fades a silent winner to zero, and lets nothing else take over meanwhile', () => {
    const arbiter = online();
    arbiter.listen('stick', ANYONE);
    arbiter.hear('stick', 'tablet', [1, 0, 0], 0);
    const at = (ms) => (arbiter.hear('auto', 'planner', [0.9, 0, 0], ms), arbiter.update(ms, 1)[0]);
    expect([500, 750, 1000, 9000].map(at)).toEqual([1, 0.5, 0, 0]);
  });

  it.each([true, false])(
    'is at zero when the fade ends, however gentle its acceleration',
    (stays) => {
      const arbiter = online();
      arbiter.configure({ ...SETTINGS, maxAcceleration: [0.1, 0.1, 0.1] });
      arbiter.hear('auto', 'planner', [1, 0, 0], 0);
      expect(arbiter.update(0, 10)[0]).toBe(1);
      arbiter.setOnline('auto', 'planner', stays);
      expect([750, 1000].map((ms) => arbiter.update(ms, 0.25)[0])).toEqual([0.5, 0]);
    },
  );

  it('does not listen to a source that went and came back', () => {
    const arbiter = online();
    arbiter.listen('stick', 'tablet');
    arbiter.hear('stick', 'tablet', [1, 0, 0], 0);
    for (const there of [false, true]) arbiter.setOnline('stick', 'tablet', there);
    arbiter.hear('stick', 'tablet', [1, 0, 0], 0);
    expect(arbiter.update(0, 1)).toEqual([0, 0, 0]);
  });

  it('keeps within its speeds and accelerations whatever it hears, and ends at zero', () => {
    const event = fc.tuple(
      fc.array(fc.double(), { minLength: 3, maxLength: 3 }),
      fc.integer({ min: 1, max: 300 }),
    );
    const property = fc.property(fc.array(event), (events) => {
      const arbiter = online();
      let nowMs = 0;
      for (const [command, ms] of events) {
        const before = arbiter.command;
        arbiter.hear('auto', 'planner', command, nowMs);
        arbiter.update((nowMs += ms), ms / 1000).forEach((value, i) => {
          expect(Math.abs(value)).toBeLessThanOrEqual(SETTINGS.maxVelocity[i]);
          expect(Math.abs(value - before[i])).toBeLessThanOrEqual(
            (SETTINGS.maxAcceleration[i] * ms) / 1000 + 1e-12,
          );
        });
      }
      expect(arbiter.update(nowMs + 1000, 1)).toEqual([0, 0, 0]);
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

describe('commands on the network', () => {
  async function withJoystick() {
    const made = await robotNode();
    const publisher = made.node.createPublisher('joy/gui', 'sensor_msgs/Joy');
    const joy = { axes: [1, 0, 0], buttons: [0, 0, 0, 0] };
    const sender = made.node.createPeriodicTask('joy', 20, () => publisher.publish(joy));
    const press = async (button: number) => {
      for (const down of [1, 0]) {
        joy.buttons[button] = down;
        await made.run(0.1);
      }
    };
    await made.run(0.3);
    return { ...made, sender, press, command: made.latest('command') };
  }

  it('leans while a listened stick is held, and comes back when it falls silent', async () => {
    const { call, run, system, command, sender, network, latest } = await withJoystick();
    const [modules, state] = ['module_list', 'robot_state'].map(latest);
    expect((await call('load_controller', { data: 'fly' })).message).toMatch(/has hold, lean/);
    await call('load_controller', { data: 'lean' });
    expect(modules.value).toEqual({
      controllers: ['hold', 'lean', 'mpc', 'mpc_net'],
      loaded_controller: 1,
    });
    expect(command.value.x_vel).toBe(0);
    const [x] = system.getBasePosition();

    await call('set_listen', { data: `joy/gui<&>${network.id}` });
    await run(1);
    expect(command.value).toEqual({ x_vel: 1, y_vel: 0, yaw_rate: 0 });
    expect(state.value.command_sources[1]).toMatchObject({
      topic: 'joy/gui',
      selected: true,
      online: true,
    });
    expect(system.getBasePosition()[0] - x).toBeGreaterThan(0.05);
    sender.close();
    await run(2);
    expect([command.value.x_vel, system.getBasePosition()[0]]).toEqual([0, expect.closeTo(x, 1.7)]);
  });

  it('zeroes the command on stop, and keeps it zero while the stick is still held', async () => {
    const { call, run, command } = await withJoystick();
    await call('set_listen', { data: '/joy/gui' });
    await run(0.5);
    expect(command.value.x_vel).toBe(1);
    await call('stop');
    await run(0.5);
    expect(command.value.x_vel).toBe(0);
  });

  it('needs repeated presses to listen, and one to halt', async () => {
    const { press, command, parameters, robot, node } = await withJoystick();
    const signals = [];
    node.createSubscriber('joy_sig', undefined, ({ data }) => signals.push(data));
    parameters.assign({ unintended_signal_guard_max_count: 2 });
    await press(1);
    expect(command.value.x_vel).toBe(0);
    await press(1);
    expect(command.value.x_vel).toBeGreaterThan(0);
    await press(0);
    expect([signals, robot.state, command.value.x_vel]).toEqual([[1, 0], State.MOTOR_DISABLED, 0]);
  });

  it('ignores a latched command, and takes sources from its parameters', async () => {
    const { node, call, run, latest, parameters } = await robotNode();
    const command = latest('command');
    const type = 'sultana_msgs/VelocityCommand';
    node.createPublisher('vel_cmd/autonomy', type, { latched: true }).publish({ x_vel: 1 });
    await call('set_listen', { data: 'vel_cmd/autonomy' });
    await run(0.2);
    expect(command.value.x_vel).toBe(0);

    expect((await call('set_listen', { data: 'vel_cmd/mine' })).success).toBe(false);
    parameters.assign({ command_source_topics: ['vel_cmd/mine', '', '/vel_cmd/mine'] });
    const mine = node.createPublisher('vel_cmd/mine', type);
    await run(0.1);
    await call('set_listen', { data: 'vel_cmd/mine' });
    mine.publish({ y_vel: -3 });
    await run(0.3);
    expect(command.value.y_vel).toBe(-0.5);
  });
});
