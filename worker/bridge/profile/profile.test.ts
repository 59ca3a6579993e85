import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { driver, pass, watcher } from '../../../testing/guarded.ts';
import { SourceError } from '../../formats/problem.ts';
import { matches } from '../allow-list.ts';
import { driving, rig } from '../../../testing/bridges.ts';
import { guessProfile, type Graph } from './guess.ts';
import { formatProfile, INTERFACES, readProfile, TWIST, TWIST_STAMPED } from './profile.ts';

const JOINTS = 'sensor_msgs/msg/JointState';
const ODOMETRY = 'nav_msgs/msg/Odometry';
const SMALL = `sultana_profile: 1
interface: ros2
drive:
  topic: cmd_vel
  type: geometry_msgs/Twist
  max_speed: [1, 0, 2]
`;

const graphOf = (topics: Record<string, string>): Graph =>
  ({
    topics: new Map(Object.entries(topics).map(([name, type]) => [name, { name, type }])),
    services: new Map(),
  }) as unknown as Graph;

describe('a profile’s file', () => {
  it.each(INTERFACES)('of %s reads back as it was printed', (kind) => {
    const { profile } = guessProfile(undefined, { interface: kind, namespace: 'r1' });
    expect(readProfile(formatProfile(profile), 'p.yaml')).toEqual(profile);
    expect(formatProfile(profile)).toMatch(/max_speed: \[[\d., ]+\]\n/);
  });

  it('reads alike however it was saved', () => {
    const clean = readProfile(SMALL, 'p.yaml');
    expect(clean.drive).toEqual({ topic: '/cmd_vel', type: TWIST, max_speed: [1, 0, 2] });
    const saved = `\ufeff${SMALL.replaceAll('\n', '\r\n').replace('ros2', 'ROS2')}`;
    for (const encoding of ['utf8', 'utf16le'] as const)
      expect(readProfile(Buffer.from(saved, encoding), 'p.yaml')).toEqual(clean);
  });

  it.each([
    ['sultana_profile: 1', 'sultana_profile: 2', /^p.yaml:1:1: .*Update Sultana/],
    ['sultana_profile: 1', 'version: 1', /sultana_profile is missing/],
    ['topic: cmd_vel', 'topic: cmd vel', /^p.yaml:4:3: drive.topic is "cmd vel"/],
    ['topic:', 'topik:', /^p.yaml:4:3: drive.topik is not a known key/],
    ['Twist', 'Pose', /^p.yaml:5:3: .*TwistStamped/],
    ['[1, 0, 2]', '[1, -1, 2]', /^p.yaml:6:18: drive.max_speed\[1\]/],
    ['[1, 0, 2]', '[.inf, 0, 2]', /^p.yaml:6:15: /],
    ['geometry_msgs/Twist', 'sensor_msgs/Joy', /^p.yaml:6:3: .*shares/],
    ['ros2', 'raibo', /raibo is missing/],
    ['drive:', 'topics: { robot_state: /x }\ndrive:', /^p.yaml:3:11: .*interface: raibo/],
  ])('is refused with its place when %s is %s', (from, to, message) => {
    expect(() => readProfile(SMALL.replace(from, to), 'p.yaml')).toThrow(message);
  });

  it('is read or refused, whatever is typed into it', () => {
    const text = formatProfile(guessProfile(undefined, { interface: 'raibo' }).profile);
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(9), fc.string({ maxLength: 4 }), (at, cut, typed) => {
        try {
          const profile = readProfile(text.slice(0, at) + typed + text.slice(at + cut), 'p.yaml');
          return (
            formatProfile(readProfile(formatProfile(profile), 'p.yaml')) === formatProfile(profile)
          );
        } catch (error) {
          return error instanceof SourceError;
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});

describe('a guess', () => {
  it('follows a namespace, and prefers the robot’s own cmd_vel to a planner’s', () => {
    const { profile, doubt } = guessProfile(
      graphOf({
        '/a200/platform/joint_states': JOINTS,
        '/a200/robot_description': 'std_msgs/msg/String',
        '/a200/platform/odom/filtered': ODOMETRY,
        '/a200/platform/odom': ODOMETRY,
        '/a200/platform/bms/state': 'sensor_msgs/msg/BatteryState',
        '/a200/joy_teleop/cmd_vel': TWIST,
        '/a200/cmd_vel': TWIST_STAMPED,
        '/a200/tf': 'tf2_msgs/msg/TFMessage',
      }),
    );
    expect(doubt).toBeUndefined();
    expect(profile).toMatchObject({
      drive: { topic: '/a200/cmd_vel', type: TWIST_STAMPED },
      topics: {
        joint_states: '/a200/platform/joint_states',
        odom: '/a200/platform/odom',
        battery: '/a200/platform/bms/state',
        tf: '/a200/tf',
      },
    });
  });

  it.each([
    ['/r1/odom', '/r1/cmd_vel', TWIST],
    ['/diff_drive_controller/odom', '/diff_drive_controller/cmd_vel', TWIST_STAMPED],
  ])('beside %s assumes %s, and says so', (odom, topic, type) => {
    const { profile, doubt } = guessProfile(graphOf({ [odom]: ODOMETRY }));
    expect(profile.drive).toMatchObject({ topic, type });
    expect(doubt.message).toContain('lists no cmd_vel');
  });

  it('drives neither of two robots until one is chosen', () => {
    const graph = graphOf({
      '/r1/joint_states': JOINTS,
      '/r2/joint_states': JOINTS,
      '/r2/cmd_vel': TWIST,
    });
    expect(guessProfile(graph).profile.drive).toBeUndefined();
    expect(guessProfile(graph).doubt.remedy).toContain('--namespace');
    expect(guessProfile(graph, { namespace: 'r1' }).profile.drive.topic).toBe('/r1/cmd_vel');
  });

  it('is made again as the graph fills in, and remembers a cmd_vel that it has seen', async () => {
    const { robot, bridge, join } = await rig({}, () => {});
    const joints = (await join()).watch('joint_states');
    robot.addTopic('/r1/joint_states', JOINTS, { make: () => ({ name: ['hip'] }) });
    robot.addTopic('/r1/cmd_vel', TWIST_STAMPED);
    await pass(1);
    robot.removeTopic('/r1/cmd_vel');
    await pass(200);
    expect(joints.at(-1).name).toEqual(['hip']);
    expect(bridge.profile.drive).toMatchObject({ topic: '/r1/cmd_vel', type: TWIST_STAMPED });
    expect(bridge.status.problems).toEqual([]);
  });
});

describe('an edit over the network', () => {
  const edit = (peer, data: string) => peer.call('bridge/set_profile', { data });

  it('takes control but no arming, ends driving, and can be taken back', async () => {
    const { robot, bridge, operator, join } = await driving();
    for (const other of [await join(watcher('wall')), await join(driver('second'))]) {
      expect((await other.call('bridge/get_profile')).message).toBe(formatProfile(bridge.profile));
      expect(await edit(other, SMALL)).toMatchObject({ success: false });
    }
    expect(await edit(operator, SMALL)).toMatchObject({ success: true });
    await pass(100);
    expect(robot.commands.at(-1).velocity).toEqual([0, 0, 0]);
    await operator.arm();
    await operator.listen();
    await pass(100);
    expect(robot.commands.at(-1).velocity).toEqual([1, 0, 0]);
    await operator.ask('disarm');
    await edit(operator, '');
    expect(bridge.status).toMatchObject({ profile_origin: 'guessed', problems: [] });
  });

  it('widens neither the allow-list nor the speeds of a given profile', async () => {
    const profile = readProfile(`${SMALL}services: { stand_up: /reset_odometry }`, 'p.yaml');
    const { robot, bridge, join } = await rig({ profile, allow: { topic: ['/slow/*'] } });
    const operator = await join();
    await operator.ask('take');
    const refusals = {
      [SMALL.replace('cmd_vel', 'motors')]: /^profile:4:3: .*--allow-topic "\/motors"/,
      [`${SMALL}services: { stop: /set_lights }`]: /--allow-service "\/set_lights"/,
      [`${SMALL}services: { stop: /reset_odometry }`]: /moves the robot/,
      [SMALL.replace('[1, 0, 2]', '[1, 0.1, 2]')]: /^profile:6:3: .*--profile/,
    };
    for (const [text, message] of Object.entries(refusals))
      expect((await edit(operator, text)).message).toMatch(message);
    expect(bridge.profile).toBe(profile);

    // Nor is what it leaves out, or names as a description, a way round.
    await edit(
      operator,
      `${SMALL.replace('cmd_vel', 'slow/cmd_vel')}services: { describe_robot: /reset_odometry }`,
    );
    expect(bridge.status.profile_origin).toBe('edited');
    await operator.call('describe_robot');
    await operator.arm();
    operator.repeat('cmd_vel', TWIST, { linear: { x: 9 } });
    await pass(200);
    expect(robot.sent).toEqual([]);
    await operator.call('stop');
    expect(robot.commands[0].velocity).toEqual([0, 0, 0]);
  });

  it('that does not fit the robot is a problem', async () => {
    const { bridge, join } = await rig();
    const operator = await join();
    await operator.ask('take');
    await edit(operator, SMALL.replace('Twist', 'TwistStamped'));
    expect(bridge.status.problems).toMatchObject([{ remedy: 'Correct drive.type.' }]);
    await edit(operator, `${SMALL}topics: { odom: /odomm }`);
    expect(bridge.status.problems[0].cause).toContain('/odomm');
  });
});

it('a pattern matches as the same regular expression does', () => {
  const over = (letters: string) =>
    fc.string({ unit: fc.constantFrom(...letters.split('')), maxLength: 7 });
  fc.assert(
    fc.property(over('ab/*'), over('ab/'), (pattern, name) => {
      const expected = new RegExp(`^/x${pattern.replaceAll('*', '.*')}$`).test(`/x${name}`);
      return matches(`x${pattern}`, `/x${name}`) === expected;
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(['/map', '/r1/map', '/heightmap'].map((name) => matches('*/map', name))).toEqual([
    true,
    true,
    false,
  ]);
});

it('says that a namespace holds nothing', () => {
  expect(guessProfile(undefined, { namespace: 'tbb' }).doubt.message).toContain('under /tbb');
});
