import fc from 'fast-check';
import { expect, it } from 'vitest';
import { transformInertial } from '../../worker/formats/inertia.ts';
import { quatFromRpy, ZERO } from '../../worker/math/spatial.ts';
import { inertiaBox } from './inertia-box.ts';

function tensorOf(mass, [x, y, z], orientation) {
  const [xx, yy, zz] = [y * y + z * z, x * x + z * z, x * x + y * y].map(
    (sum) => (mass * sum) / 12,
  );
  const inertia = [xx, 0, 0, 0, yy, 0, 0, 0, zz];
  return transformInertial({ position: ZERO, orientation }, { mass, com: ZERO, inertia }).inertia;
}

it('finds the box that a tensor came from, however that is turned', () => {
  const three = (min, max) =>
    fc.array(
      fc.integer({ min, max }).map((n) => n / 10),
      { minLength: 3, maxLength: 3 },
    );
  fc.assert(
    fc.property(three(1, 20), three(-31, 31), (sides, angles) => {
      const tensor = tensorOf(3, sides, quatFromRpy(angles));
      const [found, { w, x, y, z }] = inertiaBox(3, tensor);
      expect(tensorOf(3, found.toArray(), [w, x, y, z])).toEqual(
        [...tensor].map((value) => expect.closeTo(value, 9)),
      );
    }),
    { seed: 1 },
  );
});

it('flattens the box of an impossible tensor', () => {
  expect(inertiaBox(6, [1, 0, 0, 0, 1, 0, 0, 0, 4])[0].toArray()).toEqual([2, 2, 0]);
});
