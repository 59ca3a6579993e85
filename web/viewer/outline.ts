import { BackSide, type BufferGeometry, Mesh, MeshBasicMaterial, Vector3 } from 'three';
import { HIGHLIGHT } from './appearance.ts';
import { asHelper } from './layers.ts';
import type { Lease } from './mesh-cache.ts';
import type { Piece } from './pieces.ts';

/** As a share of the distance from the camera, so that it is the same on screen at any zoom. */
const WIDTH = 0.003;
const [centre, reach] = [new Vector3(), new Vector3()];

/** The inside of a slightly larger copy of the piece, of which only the rim shows. */
export function outlineOf(piece: Piece, solid: BufferGeometry, cache: Lease): Mesh {
  const ink = cache.take(
    'outline',
    () => new MeshBasicMaterial({ color: HIGHLIGHT, side: BackSide }),
  );
  const outline = asHelper(new Mesh(solid, ink));
  outline.frustumCulled = false;
  outline.onBeforeRender = (_renderer, _scene, camera) => {
    const { matrixWorld } = outline;
    piece.place(matrixWorld);
    const width = WIDTH * centre.setFromMatrixPosition(matrixWorld).distanceTo(camera.position);
    const { x, y, z } = reach.setFromMatrixScale(matrixWorld).multiply(solid.boundingBox!.max);
    matrixWorld.scale(reach.set(1 + width / x, 1 + width / y, 1 + width / z));
  };
  return outline;
}
