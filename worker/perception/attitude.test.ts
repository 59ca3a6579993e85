import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conjugate, multiplyQuat, quatFromRpy, rotate } from '../math/spatial.ts';
import { type ImuMessage, readAttitude } from './attitude.ts';
import { receiverOf } from './testing/messages.ts';

const receive = receiverOf<ImuMessage>('sensor_msgs/msg/Imu');
const angle = (most: number) => fc.integer({ min: -100, max: 100 }).map((n) => (n * most) / 100);
const rpy = fc.tuple(angle(3.1), angle(1.5), angle(3.1));

test("gives the body's angles however the IMU is mounted, from its orientation or else from gravity", () => {
  fc.assert(
    fc.property(rpy, rpy, (body, mounted) => {
      const mount = quatFromRpy(mounted);
      const sensor = multiplyQuat(quatFromRpy(body), mount);
      const [roll, pitch, yaw] = body.map((value) => expect.closeTo(value, 6));
      const [w, x, y, z] = sensor;
      expect(readAttitude(receive({ orientation: { w, x, y, z } }), mount)).toEqual({
        roll,
        pitch,
        yaw,
      });

      const up = rotate(conjugate(sensor), [0, 0, 9.81]);
      const linear_acceleration = { x: up[0], y: up[1], z: up[2] };
      const orientation_covariance = [-1, 0, 0, 0, 0, 0, 0, 0, 0];
      expect(readAttitude(receive({ linear_acceleration, orientation_covariance }), mount)).toEqual(
        { roll, pitch },
      );
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('an IMU that measures nothing is not shown as level', () => {
  expect(() => readAttitude(receive({ orientation: { w: 0 } }))).toThrow('neither');
});
