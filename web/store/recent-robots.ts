// What the Connect dialog remembers between visits. None of it makes the studio connect.
import type { RosProtocol } from '../../worker/ros/ros-peer.ts';
import { isRosProtocol } from '../ros/protocols.ts';

export interface LinkOptions {
  reconnect: boolean;
  compression: boolean;
  connectTimeoutMs?: number;
  /** Found by trying, unless the user has named it. */
  protocol?: RosProtocol;
}

export const CONNECT_TIMEOUTS_MS = [1000, 2000, 3000, 5000, 10_000, 30_000];

export interface RecentRobot extends LinkOptions {
  address: string;
  name: string;
}

const KEY = 'sultana.robots';
const VERSION = 1;
const MOST_ROBOTS = 6;

/** Newest first. Whatever cannot be read is left out. */
export function recentRobots(): RecentRobot[] {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY) ?? '') as Record<string, unknown>;
    if (saved.version !== VERSION || !Array.isArray(saved.robots)) return [];
    const robots = saved.robots.flatMap(readRobot).slice(0, MOST_ROBOTS);
    return robots.filter(({ address }, i) => robots.findIndex((r) => r.address === address) === i);
  } catch {
    return [];
  }
}

function readRobot(saved: unknown): RecentRobot[] {
  const { address, name, reconnect, compression, connectTimeoutMs, protocol } = Object(
    saved,
  ) as Record<string, unknown>;
  if (typeof address !== 'string' || typeof name !== 'string') return [];
  return [
    {
      address,
      name,
      reconnect: reconnect !== false,
      compression: compression === true,
      connectTimeoutMs: CONNECT_TIMEOUTS_MS.find((ms) => ms === connectTimeoutMs),
      protocol: isRosProtocol(protocol) ? protocol : undefined,
    },
  ];
}

export function rememberRobot(robot: RecentRobot): void {
  save([robot, ...without(robot.address)].slice(0, MOST_ROBOTS));
}

export function forgetRobot(address: string): void {
  save(without(address));
}

function without(address: string): RecentRobot[] {
  return recentRobots().filter((robot) => robot.address !== address);
}

function save(robots: RecentRobot[]): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, robots }));
  } catch {
    // Storage is blocked or full: the address has to be typed again.
  }
}
