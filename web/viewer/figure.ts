// What there is to draw of a robot, a mesh or a terrain, as plain data.
import { type BodyTree, buildBodyTree } from '../../worker/formats/body-tree.ts';
import type { Mesh, Rgba } from '../../worker/formats/mesh/mesh.ts';
import type { Geometry, Link, RobotModel } from '../../worker/formats/robot-model.ts';
import { ballRadiusOf, isBallbot } from '../../worker/learning/ballbot/chain.ts';
import { compose, IDENTITY, type Pose } from '../../worker/math/spatial.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { imageOf, texturesOf } from '../files/images.ts';
import { EARTH, parseAppearance } from './appearance.ts';
import { terrainMesh } from './terrain-mesh.ts';

export interface Shape {
  geometry: Geometry;
  /** In its body's frame. */
  pose: Pose;
  /** For a shape with no material of its own. */
  color?: Rgba;
  /** Takes the place of any other colour. */
  tint?: Rgba;
  isOverlay?: boolean;
}

export interface Figure {
  meshes: ReadonlyMap<string, Mesh>;
  bodies: { surfaces: Shape[]; collisions: Shape[] }[];
  /** Whether its first body is a robot's fixed base. Absent for what is no robot. */
  anchored?: boolean;
  /** Of a ballbot's ball, which slides in the model and is drawn rolling. */
  ballRadius?: number;
}

const STAND_IN: Rgba = [0.47, 0.6, 0.7, 1];
/** Marks a body that has no shape to draw. */
const MARKER: Shape = {
  geometry: { type: 'sphere', radius: 0.03 },
  pose: IDENTITY,
  color: STAND_IN,
};

/** What an object's figure is made from. Nothing for one that is drawn in another way. */
export function figureInputs(object: SceneObject): unknown[] | undefined {
  const looks = [
    parseAppearance(object.appearance)?.join(),
    texturesOf(object).filter(imageOf).length,
  ];
  if (object.kind === 'robot')
    return [object.model, object.fixedBase, object.jointOrder?.join(), ...looks];
  if (object.kind === 'heightMap') return [object.field, ...looks];
  const isMesh = object.kind === 'body' && object.shape.type === 'mesh';
  return isMesh ? [object.shape, ...looks] : undefined;
}

export function figureOf(object: SceneObject): Figure {
  const tint = parseAppearance(object.appearance);
  if (object.kind === 'robot')
    return robotFigure(object.model, buildBodyTree(object.model, object), tint);
  if (object.kind === 'heightMap') return terrainFigure(terrainMesh(object.field), tint ?? EARTH);
  const shape = object.kind === 'body' ? object.shape : undefined;
  return shape?.type === 'mesh' && shape.mesh.parts.length > 0
    ? meshFigure(shape.mesh, shape.scale, tint)
    : { meshes: new Map(), bodies: [{ surfaces: [MARKER], collisions: [] }] };
}

/** Its skirt is not there for the engine's rays, so no sensor sees it. */
function terrainFigure({ parts: [surface, skirt] }: Mesh, tint: Rgba): Figure {
  const meshes = new Map(
    Object.entries({ surface: { parts: [surface] }, skirt: { parts: [skirt] } }),
  );
  const surfaces = [...meshes.keys()].map((uri): Shape => ({
    geometry: { type: 'mesh', uri, scale: [1, 1, 1] },
    pose: IDENTITY,
    tint,
    isOverlay: uri === 'skirt',
  }));
  return { meshes, bodies: [{ surfaces, collisions: [] }] };
}

function meshFigure(mesh: Mesh, scale: number, tint: Rgba | undefined): Figure {
  const geometry: Geometry = { type: 'mesh', uri: '', scale: [scale, scale, scale] };
  const surfaces = [{ geometry, pose: IDENTITY, tint }];
  return { meshes: new Map([['', mesh]]), bodies: [{ surfaces, collisions: [] }] };
}

function robotFigure(model: RobotModel, tree: BodyTree, tint: Rgba | undefined): Figure {
  const { meshes } = model;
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

  const drawn = tree.bodies.map((body) => {
    const parts = body.links.map(({ link, pose }) => shapesOf(link, pose));
    return {
      surfaces: parts.flatMap((part) => part.surfaces).map((shape): Shape => ({ ...shape, tint })),
      collisions: parts.flatMap((part) => part.collisions),
    };
  });
  if (drawn.every(({ surfaces }) => surfaces.length === 0))
    for (const { surfaces } of drawn) surfaces.push(MARKER);
  if (tree.floating) return { meshes, bodies: drawn, anchored: false };
  const ballRadius = isBallbot(tree) ? ballRadiusOf(tree) : undefined;
  return { meshes, bodies: drawn, anchored: true, ballRadius };
}
