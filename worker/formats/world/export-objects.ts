import type { Mat3, Pose } from '../../math/spatial.ts';
import {
  ROBOT_SETTINGS,
  type CompoundChild,
  type HeightMapModel,
  type ObjectModel,
  type Primitive,
  type RobotObjectModel,
  type SingleBodyModel,
} from '../world-model.ts';
import { tag, type Attributes, type Tag } from '../xml-writer.ts';
import type { AssetPaths } from './export-files.ts';
import { formatGroups, STATIC_GROUP } from './filter.ts';
import { snakeCase } from './vocabulary.ts';
import {
  BODY_TYPES,
  COLLISION_MODES,
  CONTROL_MODES,
  INTEGRATION_SCHEMES,
  THIS_DIR,
  wordFor,
} from './words.ts';

export function objectTag(object: ObjectModel, files: AssetPaths): Tag {
  switch (object.kind) {
    case 'ground':
      return tag('ground', {
        ...identity({ ...object, group: undefined }),
        height: object.height,
        sultana_group: formatGroups(object.group),
      });
    case 'heightMap':
      return heightMapTag(object, files);
    case 'body':
      return bodyTag(object, files);
    case 'robot':
      return robotTag(object, files);
  }
}

function identity({ name, group, mask, material, appearance }: ObjectModel): Attributes {
  return {
    name,
    collision_group: formatGroups(group),
    collision_mask: formatGroups(mask),
    material,
    appearance,
  };
}

function place({ position, orientation }: Pose): Attributes {
  return { pos: position, quat: orientation };
}

function heightMapTag(map: HeightMapModel, files: AssetPaths): Tag {
  const { field, name, group = STATIC_GROUP } = map;
  return tag('heightmap', {
    // The group is spelt out, since a file's default is not the engine's.
    ...identity({ ...map, group }),
    center_x: field.centerX,
    center_y: field.centerY,
    text: `${THIS_DIR}/${files.heightMap(field, name)}`,
  });
}

function bodyTag(body: SingleBodyModel, files: AssetPaths): Tag {
  const { shape } = body;
  const attributes: Attributes = {
    ...identity(body),
    body_type: wordFor(BODY_TYPES, body.bodyType),
    mass: body.mass,
    com: body.com,
    sultana_linear_damping: body.linearDamping,
    sultana_angular_damping: body.angularDamping,
  };
  const children = [
    body.inertia && inertiaTag(body.inertia),
    tag('state', {
      ...place(body.pose),
      lin_vel: body.linearVelocity,
      ang_vel: body.angularVelocity,
    }),
  ];
  if (shape.type === 'compound') {
    return tag('compound', attributes, [
      tag('children', {}, shape.children.map(childTag)),
      ...children,
    ]);
  }
  if (shape.type !== 'mesh') return tag(shape.type, attributes, [dimTag(shape), ...children]);
  const { uri, mesh, scale, collision } = shape;
  const own = {
    // A mesh that was never found keeps its reference, so that adding the file still mends it.
    file_name: mesh.parts.length > 0 ? `${THIS_DIR}/${files.mesh(mesh, uri)}` : uri,
    scale: [scale, scale, scale],
    collision_mode: wordFor(COLLISION_MODES, collision),
  };
  return tag('mesh', { ...attributes, ...own }, children);
}

function inertiaTag([xx, xy, xz, , yy, yz, , , zz]: Mat3): Tag {
  return tag('inertia', { xx, xy, xz, yy, yz, zz });
}

function dimTag(shape: Primitive): Tag {
  if (shape.type === 'sphere') return tag('dim', { radius: shape.radius });
  if (shape.type !== 'box') return tag('dim', { radius: shape.radius, height: shape.height });
  const [x, y, z] = shape.size;
  return tag('dim', { x, y, z });
}

function childTag({ geometry, pose, material, appearance }: CompoundChild): Tag {
  return tag(geometry.type, { material, appearance }, [
    dimTag(geometry),
    tag('state', place(pose)),
  ]);
}

function robotTag(robot: RobotObjectModel, files: AssetPaths): Tag {
  const { jointOrder = [], q, u, basePose, settings, ignoredCollisions = [] } = robot;
  const plainNames = jointOrder.every((name) => !/[\s,]/.test(name));
  const attributes: Attributes = {
    ...identity(robot),
    urdf_path: `${THIS_DIR}/${files.robot(robot.model, robot.sensors)}`,
    joint_order: (plainNames && jointOrder.join(' ')) || undefined,
    collide_parent: robot.collideWithParent,
    convexify_meshes: robot.convexifyCollisionMeshes,
    sultana_fixed_base: robot.fixedBase,
    sultana_control_mode: wordFor(CONTROL_MODES, robot.controlMode),
    sultana_integration_scheme: wordFor(INTEGRATION_SCHEMES, robot.integrationScheme),
  };
  return tag('articulatedSystem', attributes, [
    (q ?? u) && tag('state', { qpos: q, qvel: u }),
    basePose && tag('sultana_base', place(basePose)),
    settings &&
      tag(
        'sultana_settings',
        Object.fromEntries(ROBOT_SETTINGS.map((name) => [snakeCase(name), settings[name]])),
      ),
    ...(plainNames ? [] : jointOrder.map((name) => tag('sultana_joint', { name }))),
    ...ignoredCollisions.map((bodies) => tag('sultana_ignore_collision', { bodies })),
  ]);
}
