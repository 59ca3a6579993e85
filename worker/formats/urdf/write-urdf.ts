import { NO_ROTATION, quatFromRpy, type Pose, type Quat, type Vec3 } from '../../math/spatial.ts';
import type {
  Actuator,
  Collision,
  Geometry,
  Inertial,
  Joint,
  Link,
  Pin,
  RobotModel,
  Visual,
} from '../robot-model.ts';
import { sensorTag } from '../sensors/write-sensor.ts';
import { formatDocument, optionalTag, tag, type Tag } from '../xml-writer.ts';

/** A robot from any format as URDF that reads back to the same model. */
export function writeUrdf(model: RobotModel, meshPath: (uri: string) => string): string {
  // Some readers take two materials of one name to be the same, so each colour has its own.
  const colors = new Map<string, string>();

  function shape({ origin, geometry }: Visual | Collision): Tag[] {
    return [originTag(origin), tag('geometry', {}, [geometryTag(geometry, meshPath)])];
  }

  function visualTag(visual: Visual): Tag {
    const { color } = visual;
    const key = String(color);
    if (color && !colors.has(key)) colors.set(key, `color${colors.size}`);
    const material =
      color && tag('material', { name: colors.get(key) }, [tag('color', { rgba: color })]);
    return tag('visual', {}, [...shape(visual), material]);
  }

  function collisionTag(collision: Collision): Tag {
    const { material, contact } = collision;
    return tag('collision', {}, [
      ...shape(collision),
      material === 'default'
        ? undefined
        : tag('material', { name: '' }, [tag('contact', { name: material })]),
      contact && tag('sultana', { contype: contact.type, conaffinity: contact.affinity }),
    ]);
  }

  function linkTag({ name, inertial, visuals, collisions }: Link): Tag {
    return tag('link', { name }, [
      inertialTag(inertial),
      ...visuals.map(visualTag),
      ...collisions.map(collisionTag),
    ]);
  }

  return formatDocument(
    tag('robot', { name: model.name }, [
      ...model.links.map(linkTag),
      ...model.joints.map(jointTag),
      optionalTag(
        'constraints',
        { nominal_config: model.nominalConfiguration },
        model.pins?.map(pinTag),
      ),
      extensionsTag(model),
    ]),
  );
}

function originTag({ position, orientation }: Pose): Tag {
  const rpy = rpyFromQuat(orientation);
  const exact = quatFromRpy(rpy).every((component, i) => component === orientation[i]);
  return tag('origin', { xyz: position, rpy, sultana_quat: exact ? undefined : orientation });
}

/**
 * With c and s the cosine and sine of half the pitch, (w + y, x - z) is (c + s) times the unit
 * vector at (roll - yaw)/2, and (w - y, x + z) is (c - s) times that at (roll + yaw)/2. At gimbal
 * lock one of them vanishes along with the meaning of its angle, so no case is special.
 */
export function rpyFromQuat(quat: Quat): Vec3 {
  if (quat.every((component, i) => component === NO_ROTATION[i])) return [0, 0, 0];
  const [w, x, y, z] = quat;
  const difference = Math.atan2(x - z, w + y);
  const sum = Math.atan2(x + z, w - y);
  const [plus, minus] = [Math.hypot(w + y, x - z), Math.hypot(w - y, x + z)];
  return [sum + difference, 2 * Math.atan2(plus - minus, plus + minus), sum - difference];
}

function geometryTag(geometry: Geometry, meshPath: (uri: string) => string): Tag {
  switch (geometry.type) {
    case 'sphere':
      return tag('sphere', { radius: geometry.radius });
    case 'box':
      return tag('box', { size: geometry.size });
    case 'capsule':
    case 'cylinder':
      return tag(geometry.type, { radius: geometry.radius, length: geometry.height });
    case 'mesh':
      return tag('mesh', { filename: meshPath(geometry.uri), scale: geometry.scale });
  }
}

function inertialTag({ mass, com, inertia }: Inertial): Tag | undefined {
  if ([mass, ...com, ...inertia].every((value) => value === 0)) return undefined;
  const [ixx, ixy, ixz, , iyy, iyz, , , izz] = inertia;
  return tag('inertial', {}, [
    tag('origin', { xyz: com }),
    tag('mass', { value: mass }),
    tag('inertia', { ixx, ixy, ixz, iyy, iyz, izz }),
  ]);
}

function finite(bound: number): number | undefined {
  return Number.isFinite(bound) ? bound : undefined;
}

function jointTag(joint: Joint): Tag {
  const { name, type, mimic } = joint;
  return tag('joint', { name, type }, [
    originTag(joint.origin),
    tag('parent', { link: joint.parent }),
    tag('child', { link: joint.child }),
    ['fixed', 'spherical', 'floating'].includes(type)
      ? undefined
      : tag('axis', { xyz: joint.axis }),
    optionalTag('limit', {
      lower: finite(joint.lower),
      upper: finite(joint.upper),
      effort: finite(joint.effort),
      velocity: finite(joint.velocity),
    }),
    optionalTag('dynamics', {
      damping: joint.damping || undefined,
      friction: joint.friction || undefined,
      rotor_inertia: joint.rotorInertia || undefined,
      stiffness: joint.stiffness || undefined,
      spring_mount: joint.springMount,
    }),
    mimic && tag('mimic', mimic),
  ]);
}

function pinTag({ link1, link2, anchor, axes }: Pin): Tag {
  const attributes = { body1: link1, body2: link2, anchor };
  return tag(
    axes ? 'equality' : 'pin',
    attributes,
    axes?.map((xyz) => tag('axis', { xyz })),
  );
}

function extensionsTag({
  ignoredCollisions = [],
  actuators = [],
  keyframes = [],
  sensors = [],
}: RobotModel): Tag | undefined {
  return optionalTag('sultana', {}, [
    ...ignoredCollisions.map(([link1, link2]) => tag('ignore_collision', { link1, link2 })),
    ...actuators.map(actuatorTag),
    ...keyframes.map(({ name, q, u, controls }) =>
      tag('keyframe', { name, qpos: q, qvel: u, controls }),
    ),
    ...sensors.map((sensor) => sensorTag(sensor, originTag(sensor.origin))),
  ]);
}

function actuatorTag({ controlRange, forceRange, ...attributes }: Actuator): Tag {
  return tag('actuator', {
    ...attributes,
    control_lower: finite(controlRange[0]),
    control_upper: finite(controlRange[1]),
    force_lower: finite(forceRange[0]),
    force_upper: finite(forceRange[1]),
  });
}
