// Many copies of one shape in one draw call, each with its own place, size and mix of two colours.
import { Viewer } from 'sultana/viewer';

const viewer = new Viewer({ container: document.querySelector('main') ?? undefined });
viewer.lookAt([4, 3, 3], [0, 0, 0.5]);
const bars = viewer.visuals.addInstancedVisuals('bars', 'BOX', [0.08, 0.08, 1], 'blue', 'orange');

for (let x = -2; x <= 2; x += 0.1)
  for (let y = -2; y <= 2; y += 0.1) {
    const height = 0.05 + Math.exp(-(x * x + y * y));
    bars.addInstance({
      position: [x, y, height / 2],
      scale: [1, 1, height],
      colorWeight: height - 0.05,
    });
  }
