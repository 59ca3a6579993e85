import { Vector3 } from 'three';
import { expect, it } from 'vitest';
import { IDENTITY } from '../../worker/math/spatial.ts';
import { Rig } from './rig.ts';
import { DEFAULT_SETTINGS, withChanges } from './settings.ts';

const close = (values) => values.map((value) => expect.closeTo(value, 9));

function rigWith(changes) {
  const rig = new Rig();
  rig.settings = withChanges(DEFAULT_SETTINGS, changes);
  rig.lookAt(new Vector3(-5, 0, 0), new Vector3());
  rig.place();
  return rig;
}

it('starts at (5, 4, 5), with a yaw of −135° and a pitch of −30°, and z up', () => {
  const rig = new Rig();
  rig.place();
  const { position, quaternion, near, far } = rig.camera;
  const level = -Math.sqrt(3 / 8);
  expect([...position, near, far]).toEqual([5, 4, 5, 0.01, 1000]);
  expect([...new Vector3(0, 0, -1).applyQuaternion(quaternion)]).toEqual(
    close([level, level, -0.5]),
  );
  expect(new Vector3(1, 0, 0).applyQuaternion(quaternion).z).toBeCloseTo(0, 9);
});

it('zooms toward its focus in orbit, and forward at the camera speed in flight', () => {
  const [orbiting, flying] = [rigWith({}), rigWith({ navigation: 'fly', cameraSpeed: 20 })];
  orbiting.zoom(0.5);
  flying.zoom(1 / Math.E);
  expect([orbiting.eye.x, orbiting.focus.x, flying.eye.x, flying.focus.x]).toEqual(
    close([-2.5, 0, 15, 20]),
  );
});

it('keeps its offset from what it follows, unless the target is locked', () => {
  const focuses = [false, true].map((fixedTarget) => {
    const rig = rigWith({ fixedTarget });
    for (const x of [1, 3]) {
      rig.follow({
        pose: () => ({ ...IDENTITY, position: [x, 1, 0] }),
        smooth: false,
        chase: false,
      });
      rig.advance(0.1);
      rig.fly([0, 0, 1]);
    }
    return [...rig.focus, rig.distance];
  });
  expect(focuses).toEqual([close([2, 0, 2, 5]), close([3, 1, 0, 5])]);
});

it('turns but does not zoom with the distance locked, and never goes over the top', () => {
  const rig = rigWith({ fixedDistance: true });
  rig.zoom(0.5);
  rig.turn(0, -3);
  expect([rig.distance, rig.eye.x < 0, rig.eye.z > 4.99]).toEqual([expect.closeTo(5), true, true]);
});
