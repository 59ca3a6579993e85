import { ZERO, type Vec3 } from '../../math/spatial.ts';
import type { ElementReader } from '../element-reader.ts';
import { MASSLESS, transformInertial } from '../inertia.ts';
import { quote } from '../problem.ts';
import type { Collision, Geometry, Inertial, Link, Visual } from '../robot-model.ts';
import type { Materials } from './material.ts';
import { readOrigin } from './origin.ts';

export type LinkParts = Pick<Link, 'inertial' | 'visuals' | 'collisions'>;

export function readLink(element: ElementReader, materials: Materials): Link {
  const name = element.requiredText('name');
  const link = element.named(name);
  return { name, ...readLinkParts(link, materials), location: link.location };
}

export function readLinkParts(link: ElementReader, materials: Materials): LinkParts {
  const inertial = link.child('inertial');
  return {
    inertial: inertial ? readInertial(inertial) : MASSLESS,
    visuals: link.children('visual').flatMap((visual): Visual | [] => {
      const shape = readShape(visual);
      return shape ? { ...shape, ...materials.appearanceOf(visual) } : [];
    }),
    collisions: link.children('collision').flatMap((collision): Collision | [] => {
      const shape = readShape(collision);
      const material = collision.child('material')?.child('contact')?.text('name') || 'default';
      const filter = collision.child('sultana');
      const contact = filter && {
        type: filter.integer('contype'),
        affinity: filter.integer('conaffinity'),
      };
      return shape ? { ...shape, material, ...(contact && { contact }) } : [];
    }),
  };
}

function readInertial(inertial: ElementReader): Inertial {
  if (inertial.children().every(({ element }) => element.name === 'origin')) return MASSLESS;
  const mass = inertial.requiredChild('mass').nonNegative('value');
  const tensor = inertial.child('inertia');
  if (!tensor && mass > 0) {
    inertial.warn('<inertial> has no <inertia>, so the link is a point mass', 'Add one.');
  }
  const [xx, yy, zz] = ['ixx', 'iyy', 'izz'].map((name) => tensor?.number(name) ?? 0);
  const [xy, xz, yz] = ['ixy', 'ixz', 'iyz'].map((name) => tensor?.number(name, 0) ?? 0);
  const inertia = [xx, xy, xz, xy, yy, yz, xz, yz, zz];
  return transformInertial(readOrigin(inertial), { mass, com: ZERO, inertia });
}

/** What a visual and a collision share. Undefined, with a warning, where there is no shape. */
function readShape(parent: ElementReader): Omit<Collision, 'material'> | undefined {
  const [element, extra] = parent.child('geometry')?.children() ?? [];
  const skipped = `the <${parent.element.name}> is skipped`;
  if (!element) {
    parent.warn(`there is no geometry, so ${skipped}`, 'Add a shape, or remove the element.');
    return undefined;
  }
  extra?.warn('only the first shape in a <geometry> is used', 'Give each its own element.');
  const geometry = readGeometry(element);
  if (!geometry) {
    const remedy = 'Use a box, sphere, cylinder, capsule or mesh.';
    element.warn(`the shape ${quote(element.element.name)} is unknown, so ${skipped}`, remedy);
    return undefined;
  }
  if (isEmpty(geometry)) {
    const remedy = geometry.type === 'mesh' ? 'Give it a filename and a scale.' : 'Give it a size.';
    element.warn(`the ${geometry.type} is empty, so ${skipped}`, remedy);
    return undefined;
  }
  return { origin: readOrigin(parent), geometry, location: element.location };
}

function readGeometry(shape: ElementReader): Geometry | undefined {
  const type = shape.element.name;
  switch (type) {
    case 'sphere':
      return { type, radius: shape.nonNegative('radius') };
    case 'box': {
      const size = shape.vector('size');
      if (Math.min(...size) < 0) shape.refuse('box size is negative', 'Write lengths.', 'size');
      return { type, size };
    }
    case 'cylinder':
    case 'capsule': {
      const height = shape.nonNegative(
        shape.has('height') && !shape.has('length') ? 'height' : 'length',
      );
      return { type, radius: shape.nonNegative('radius'), height };
    }
    case 'mesh':
      return { type, uri: shape.text('filename') ?? '', scale: readScale(shape) };
    default:
      return undefined;
  }
}

/** Bullet takes one number for all three. */
function readScale(mesh: ElementReader): Vec3 {
  const [factor, more] = mesh.has('scale') ? mesh.numbers('scale') : [1];
  const uniform = factor !== undefined && more === undefined;
  return uniform ? [factor, factor, factor] : mesh.vector('scale');
}

/** A flat box or a disc is still a shape; one with no extent at all is a placeholder. */
function isEmpty(geometry: Geometry): boolean {
  if (geometry.type === 'mesh') return geometry.uri === '' || geometry.scale.includes(0);
  return (geometry.type === 'box' ? Math.max(...geometry.size) : geometry.radius) === 0;
}
