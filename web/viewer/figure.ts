// What there is to draw of a robot, a mesh or a terrain, as plain data.
import { type BodyTree, buildBodyTree } from '../../worker/formats/body-tree.ts';
import type { Mesh, Rgba } from '../../worker/formats/mesh/mesh.ts';
import type { Geometry, Link, RobotModel } from '../../worker/formats/robot-model.ts';
import { ballRadiusOf, isBallbot } from '../../worker/learning/ballbot/chain.ts';
import { compose, IDENTITY, type Pose } from '../../worker/math/spatial.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import type { BodyDescription, RobotDescription } from '../../worker/robot/drive-layout.ts';
import { parseAppearance } from './appearance.ts';
import { terrainMesh } from './terrain-mesh.ts';

export interface Shape {
  geometry: Geometry;
  /** In its body's frame. */
  pose: Pose;
  /** For a shape with no material of its own. */
  color?: Rgba;
  /** Takes the place of any other colour. */
  tint?: Rgba;
}

export interface Figure {
  meshes: ReadonlyMap<string, Mesh>;
  bodies: { surfaces: Shape[]; collisions: Shape[] }[];
  /** Whether its first body is a robot's fixed base. */
  anchored?: boolean;
  /** Of a ballbot's ball, which slides in the model and is drawn rolling. */
  ballRadius?: number;
}

const STAND_IN: Rgba = [0.47, 0.6, 0.7, 1];
const EARTH: Rgba = [0.6, 0.62, 0.52, 1];
/** Marks a body that has no shape to draw. */
const MARKER: Shape = {
  geometry: { type: 'sphere', radius: 0.03 },
  pose: IDENTITY,
  color: STAND_IN,
};

/** What an object's figure is made from. Nothing for one that is drawn in another way. */
export function figureInputs(object: SceneObject, robot?: RobotDescription): unknown[] | undefined {
  const { appearance } = object;
  if (object.kind === 'robot') return [object.model, robot?.floating, appearance];
  if (object.kind === 'heightMap') return [object.field, appearance];
  const isMesh = object.kind === 'body' && object.shape.type === 'mesh';
  return isMesh ? [object.shape, appearance] : undefined;
}

export function figureOf(object: SceneObject, robot?: RobotDescription): Figure {
  const tint = parseAppearance(object.appearance);
  if (object.kind === 'robot' && robot) return robotFigure(object.model, robot);
  if (object.kind === 'heightMap') return meshFigure(terrainMesh(object.field), 1, tint ?? EARTH);
  const shape = object.kind === 'body' ? object.shape : undefined;
  return shape?.type === 'mesh' && shape.mesh.parts.length > 0
    ? meshFigure(shape.mesh, shape.scale, tint)
    : { meshes: new Map(), bodies: [{ surfaces: [MARKER], collisions: [] }] };
}

function meshFigure(mesh: Mesh, scale: number, tint: Rgba | undefined): Figure {
  const geometry: Geometry = { type: 'mesh', uri: '', scale: [scale, scale, scale] };
  const surfaces = [{ geometry, pose: IDENTITY, tint }];
  return { meshes: new Map([['', mesh]]), bodies: [{ surfaces, collisions: [] }] };
}

/** Of a robot that is not in the simulation. */
export function treeFigure(model: RobotModel, { bodies, floating }: BodyTree): Figure {
  const named = bodies.map(({ links }) => ({
    links: links.map(({ link, pose }) => ({ name: link.name, pose })),
  }));
  return robotFigure(model, { bodies: named, floating });
}

function robotFigure(
  model: RobotModel,
  { bodies, floating }: { bodies: Pick<BodyDescription, 'links'>[]; floating: boolean },
): Figure {
  const { meshes } = model;
  const links = new Map(model.links.map((link) => [link.name, link]));
  const hasVisuals = model.links.some((link) => link.visuals.length > 0);
  const exists = ({ geometry }: { geometry: Geometry }): boolean =>
    geometry.type !== 'mesh' || meshes.has(geometry.uri);

  function shapesOf({ visuals, collisions }: Link, pose: Pose): Figure['bodies'][number] {
    const place = ({ geometry, origin }: Link['visuals' | 'collisions'][number]): Shape => ({
      geometry,
      pose: compose(pose, origin),
    });
    const solids = collisions.filter(exists).map(place);
    const looks = visuals
      .filter(exists)
      .map((visual) => ({ ...place(visual), color: visual.color }));
    const standIns = hasVisuals && visuals.every(exists) ? [] : solids;
    return {
      surfaces: [...looks, ...standIns.map((shape) => ({ ...shape, color: STAND_IN }))],
      collisions: solids,
    };
  }

  const drawn = bodies.map((body) => {
    const parts = body.links.map(({ name, pose }) => shapesOf(links.get(name)!, pose));
    return {
      surfaces: parts.flatMap((part) => part.surfaces),
      collisions: parts.flatMap((part) => part.collisions),
    };
  });
  if (drawn.every(({ surfaces }) => surfaces.length === 0))
    for (const { surfaces } of drawn) surfaces.push(MARKER);
  if (floating) return { meshes, bodies: drawn, anchored: false };
  const tree = buildBodyTree(model, { fixedBase: true });
  const ballRadius = isBallbot(tree) ? ballRadiusOf(tree) : undefined;
  return { meshes, bodies: drawn, anchored: true, ballRadius };
}
