import { beforeEach, expect, it, vi } from 'vitest';
import { forgetRobot, recentRobots, rememberRobot } from './recent-robots.ts';

let saved;
const robot = (port) => ({
  address: `localhost:${port}`,
  name: 'dog',
  reconnect: true,
  compression: false,
});

beforeEach(() => {
  saved = null;
  vi.stubGlobal('localStorage', { getItem: () => saved, setItem: (_, text) => (saved = text) });
});

it('keeps the last six robots, newest first and each once', () => {
  for (const port of [1, 2, 3, 4, 5, 6, 7, 4]) rememberRobot(robot(port));
  expect(recentRobots()).toEqual([4, 7, 6, 5, 3, 2].map(robot));
  forgetRobot('localhost:7');
  expect(recentRobots()).toEqual([4, 6, 5, 3, 2].map(robot));
});

it.each([
  '{"version":1,"rob',
  'null',
  '[]',
  '{"version":1,"robots":{"length":1}}',
  '{"version":1,"robots":[null,3,{"address":{},"name":""}]}',
  JSON.stringify({ version: 2, robots: [robot(1)] }),
])('starts afresh from %s', (text) => {
  saved = text;
  expect(recentRobots()).toEqual([]);
  rememberRobot(robot(2));
  expect(recentRobots()).toEqual([robot(2)]);
});

it('reads what the first release stored, and keeps a protocol only if it is known', () => {
  const robots = [robot(1), { ...robot(2), protocol: 'rosbridge' }, { ...robot(3), protocol: 'x' }];
  saved = JSON.stringify({ version: 1, robots });
  expect(recentRobots()).toEqual([robots[0], robots[1], robot(3)]);
});

it('does without storage', () => {
  vi.stubGlobal('localStorage', undefined);
  rememberRobot(robot(1));
  expect(recentRobots()).toEqual([]);
});
