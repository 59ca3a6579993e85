// Visuals have no physics: a marker, and a sheet whose vertices move.
import { Viewer } from 'sultana/viewer';

const viewer = new Viewer({ container: document.querySelector('main') ?? undefined });
viewer.lookAt([3, 2, 3], [0, 0, 0.5]);
const marker = viewer.visuals.addVisualSphere('marker', 0.15, { color: 'orange' });

const SIDE = 24;
const positions = new Float32Array(3 * SIDE * SIDE);
const indices = [];
for (let row = 1; row < SIDE; row++)
  for (let corner = row * SIDE + 1; corner < (row + 1) * SIDE; corner++)
    indices.push(corner, corner - 1, corner - SIDE - 1, corner, corner - SIDE - 1, corner - SIDE);
const mesh = { positions, indices };
const sheet = viewer.visuals.addVisualCustomMesh('sheet', mesh, { color: 'teal' });

/** @param {number} timeMs */
function animate(timeMs) {
  const phase = timeMs / 400;
  for (let i = 0; i < SIDE * SIDE; i++) {
    const [x, y] = [i % SIDE, Math.floor(i / SIDE)].map((step) => (3 * step) / (SIDE - 1) - 1.5);
    positions.set([x, y, 0.5 + 0.15 * Math.cos(5 * Math.hypot(x, y) - phase)], 3 * i);
  }
  sheet.updateMesh(mesh);
  marker.setPosition([0, 0, 0.8 + 0.15 * Math.cos(phase)]);
  requestAnimationFrame(animate);
}
animate(0);
