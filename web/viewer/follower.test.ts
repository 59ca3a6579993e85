import { Vector3 } from 'three';
import { expect, it } from 'vitest';
import type { Pose } from '../../worker/math/spatial.ts';
import { Follower } from './follower.ts';

const CHASING = { smooth: true, chase: true };
const at = (x, z, yaw = 0): Pose => ({
  position: [x, 0, z],
  orientation: [Math.cos(yaw / 2), 0, 0, Math.sin(yaw / 2)],
});

function camera() {
  const [eye, focus] = [new Vector3(-2, 0, 1), new Vector3()];
  const follower = new Follower(eye, focus);
  follower.update(at(0, 0), 0, CHASING);
  return { eye, focus, follower };
}

it.each([10, 120])('comes to rest behind a robot that has turned, at %i frames a second', (hz) => {
  const { eye, follower } = camera();
  let frames = 0;
  while (follower.update(at(1, 0, Math.PI / 2), 1 / hz, CHASING) && frames < 10 * hz) frames++;
  expect(frames / hz).toBeCloseTo(4.4, 0);
  expect(eye.distanceTo(new Vector3(1, -2, 1))).toBeLessThan(0.01);
});

it('takes out a trot’s bobbing', () => {
  const { focus, follower } = camera();
  for (let time = 0; time < 3; time += 0.01) {
    follower.update(at(0, 0.02 * Math.sin(2 * Math.PI * 3 * time)), 0.01, CHASING);
    expect(Math.abs(focus.z)).toBeLessThan(0.003);
  }
});

it('jumps with a robot that is reset', () => {
  const { focus, follower } = camera();
  follower.update(at(30, 0), 0.01, CHASING);
  expect(focus.x).toBe(30);
});
