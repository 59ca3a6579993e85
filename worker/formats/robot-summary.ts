import { compose, IDENTITY, type Pose, type Vec3 } from '../math/spatial.ts';
import { buildBodyTree, treeDimensions } from './body-tree.ts';
import { combineInertials, transformInertial } from './inertia.ts';
import { formatProblem } from './problem.ts';
import type { JointType, RobotModel } from './robot-model.ts';
import type { SensorModel } from './sensors/sensor-model.ts';
import { visualBounds, type Bounds } from './visual-bounds.ts';

export interface JointSummary {
  name: string;
  type: JointType;
  axis: Vec3;
  /** Null where there is no limit. */
  lower: number | null;
  upper: number | null;
}

/** What `sultana inspect` reports. Places are for zero joint positions, with the base at the origin. */
export interface RobotSummary {
  kind: 'robot';
  name: string;
  floating: boolean;
  dof: number;
  mass: number;
  com: Vec3;
  /** The movable ones, in coordinate order. */
  joints: JointSummary[];
  visualBounds: Bounds | null;
  sensors: readonly SensorModel[];
  missing: string[];
  warnings: string[];
}

export function summarizeRobot(model: RobotModel): RobotSummary {
  const tree = buildBodyTree(model);
  const poses: Pose[] = [];
  for (const { parent, origin } of tree.bodies) {
    poses.push(parent < 0 ? IDENTITY : compose(poses[parent], origin));
  }
  const { mass, com } = combineInertials(
    tree.bodies.map(({ inertial }, i) => transformInertial(poses[i], inertial)),
  );
  const links = tree.bodies.flatMap((body, i) =>
    body.links.map(({ link, pose }) => ({ link, pose: compose(poses[i], pose) })),
  );
  const finite = (bound: number): number | null => (Number.isFinite(bound) ? bound : null);
  return {
    kind: 'robot',
    name: model.name,
    floating: tree.floating,
    dof: treeDimensions(tree).u,
    mass,
    com,
    joints: tree.bodies
      .flatMap(({ joint }) => joint ?? [])
      .map(({ name, type, axis, lower, upper }) => ({
        name,
        type,
        axis,
        lower: finite(lower),
        upper: finite(upper),
      })),
    visualBounds: visualBounds(links, model.meshes),
    sensors: model.sensors ?? [],
    missing: model.missing,
    warnings: model.warnings.map(formatProblem),
  };
}
