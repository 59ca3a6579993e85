import { describe, expect, it } from 'vitest';
import { guessProfile } from '../../worker/bridge/profile/guess.ts';
import { formatProfile, readProfile } from '../../worker/bridge/profile/profile.ts';
import { explainDirectFailure } from './failures.ts';
import { faultOf, readerOf, rosNames, withValues } from './profile-text.ts';
import { savedProfile, saveProfile } from './saved-profiles.ts';

describe('a failure to connect directly', () => {
  const explain = (address, page, code = 'unavailable', protocol?, message = '') =>
    explainDirectFailure(address, { code, message }, new URL(page), protocol);

  it.each([
    ['robot.local:8765', 'http://localhost', /^Cannot reach/, /foxglove_bridge is running/],
    ['localhost:9090', 'https://studio.example', /^Cannot reach/, /rosbridge_server is running/],
    ['robot.local:9090', 'https://studio.example', /mixed content/, /over http, .* wss:/],
    [
      'wss://robot.local:8765',
      'https://studio.example',
      /certificate/,
      /https:\/\/robot.local:8765/,
    ],
  ])('to %s from %s has its own cause and remedy', (address, page, cause, remedy) => {
    expect(explain(address, page).cause).toMatch(cause);
    expect(explain(address, page).remedies[0]).toMatch(remedy);
  });

  it('is left to what is known of our own servers, unless a protocol was named', () => {
    for (const code of ['unavailable', 'ours']) {
      expect(explain('robot.local:9002', 'http://localhost', code)).toBeUndefined();
      expect(explain('robot.local:9002', 'http://localhost', code, 'foxglove')).toBeDefined();
    }
  });

  it('parts the cause of an unknown protocol from its remedy', () => {
    const message = 'ws://a.b:1 answers in neither. Check the port.';
    expect(explain('a.b:1', 'http://localhost', 'protocol', undefined, message)).toEqual({
      cause: 'ws://a.b:1 answers in neither.',
      remedies: ['Check the port.'],
    });
  });
});

describe("a profile's text", () => {
  const guessed = guessProfile().profile;
  const text = `# Ours\n${formatProfile(guessed)}`;

  it('takes the edits of the form, and keeps its comments', () => {
    const edited = withValues(
      text,
      [['drive', 'max_speed', 2], 0.25],
      [['topics', 'battery'], undefined],
      [['services', 'damp'], undefined],
      [['services', 'stop'], '/halt'],
    );
    const { drive, topics, services } = readProfile(edited, 'edited');
    expect([drive.max_speed[2], topics.battery, services]).toEqual([
      0.25,
      undefined,
      { stop: '/halt' },
    ]);
    expect([edited.slice(0, 6), readerOf(edited)(['services', 'stop'])]).toEqual([
      '# Ours',
      '/halt',
    ]);
  });

  it('is refused with its line and cause, and has no form while it is not YAML', () => {
    expect(faultOf(text)).toBeUndefined();
    expect(faultOf(text.replace('/cmd_vel', 'cmd vel'))).toMatch(
      /^Line 5: .*drive\.topic.*ROS name/,
    );
    expect([readerOf('a: [1'), readerOf('')]).toEqual([undefined, undefined]);
    expect(() => withValues('topics: 3', [['topics', 'odom'], '/odom'])).toThrow(RangeError);
  });

  it("is offered the robot's own names, and none that the bridge made", () => {
    const names = ['odom', 'wheels/odom', 'ros/odom', 'joint_states', 'control/state'];
    const endpoints = names.map((name) => ({ kind: 'publisher', name, type: name }));
    const active = { ...guessed, topics: { ...guessed.topics, odom: '/wheels/odom' } };
    expect(rosNames(endpoints, active).map(({ name, type }) => `${type} ${name}`)).toEqual([
      'wheels/odom /wheels/odom',
      'ros/odom /odom',
      'joint_states /joint_states',
    ]);
  });
});

it('keeps a profile for each address', () => {
  expect([saveProfile('a:1', 'first'), saveProfile('b:2', 'second')]).toEqual([true, true]);
  saveProfile('b:2', '');
  expect(['a:1', 'b:2'].map(savedProfile)).toEqual(['first', undefined]);
});
