import { Matrix4, Vector3 } from 'three';
import { expect, it } from 'vitest';
import { MOST, PlanView } from './plan-view.ts';

const point = (x, y = 0, z = 0) => ({ x, y, z });
const counts = ({ path, footholds, shafts }) => [path, footholds, shafts].map(({ count }) => count);

function end(mesh, index) {
  return new Vector3(0, 1, 0).applyMatrix4(mesh.getMatrixAt(index, new Matrix4()));
}

it('joins the path’s points, and draws an arrow for each foot that pushes', () => {
  const view = new PlanView();
  view.show({
    path: [point(0), point(1), point(1, 2)],
    footholds: [point(1)],
    force_points: [point(3), point(4)],
    forces: [point(0, 0, 180), point(0)],
  });
  expect(counts(view)).toEqual([2, 1, 1]);
  expect(end(view.path, 1).distanceTo(new Vector3(1, 2, 0))).toBeLessThan(1e-6);
  expect(end(view.shafts, 0).normalize().z).toBeGreaterThan(0.1);
  view.show({});
  expect(counts(view)).toEqual([0, 0, 0]);
});

it('skips what is not a point, and what is too much', () => {
  const view = new PlanView();
  view.show({
    path: [point(0), point(NaN), 'here', point(1e300)],
    footholds: Array.from({ length: 1000 }, (_, x) => point(x)),
    force_points: [point(0)],
    forces: [point(Infinity)],
  });
  expect(counts(view)).toEqual([0, MOST.footholds, 0]);
});
