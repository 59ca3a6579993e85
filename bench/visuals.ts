// What instances and point clouds cost the GPU, in Chromium.
import { heapSize, withViewerPage } from './browser.ts';
import { report } from './measure.ts';

const CLOUDS = 1000;
const MOST_GROWTH = 2 ** 21;

export async function benchVisuals(): Promise<void> {
  await withViewerPage(async (page) => {
    const scene = await page.evaluateHandle(() => {
      const viewer = new sultana.Viewer({ width: 64, height: 64 });
      const { visuals, renderer } = viewer;
      const scatter = (count: number, seed = 0): Float32Array =>
        Float32Array.from({ length: 3 * count }, (_, i) => Math.sin(seed + i * i));

      // three.js counts geometries, but not the buffers behind them.
      const gl = renderer.getContext();
      const [create, free] = [gl.createBuffer.bind(gl), gl.deleteBuffer.bind(gl)];
      let buffers = 0;
      gl.createBuffer = () => (buffers++, create());
      gl.deleteBuffer = (buffer) => (buffers--, free(buffer));

      /** What `add` adds to a frame. */
      function costOf(add: () => void): { calls: number; triangles: number; points: number } {
        const draw = () => (viewer.readPixels(), { ...renderer.info.render });
        const before = draw();
        add();
        const after = draw();
        visuals.clear();
        const more = (key: keyof typeof after): number => after[key] - before[key];
        return { calls: more('calls'), triangles: more('triangles'), points: more('points') };
      }

      const positions = scatter(20_000);
      /** One cloud that is updated, and one that is replaced. Their sizes vary as a lidar's do. */
      function showClouds(count: number) {
        const kept = visuals.addPointCloud('kept');
        for (let i = 0; i < count; i++) {
          kept.setPoints(positions.subarray(0, 3 * (10_000 + ((i * 7919) % 10_000))));
          visuals.addPointCloud('replaced').setPoints(positions.subarray(0, 3 * (1000 + i)));
          viewer.invalidate();
          viewer.readPixels();
          visuals.remove('replaced');
        }
        const { geometries, textures } = renderer.info.memory;
        const held = { geometries, textures, buffers };
        visuals.clear();
        return held;
      }
      return { visuals, scatter, costOf, showClouds };
    });

    const boxes = await scene.evaluate(({ visuals, scatter, costOf }) =>
      costOf(() => {
        const instances = visuals.addInstancedVisuals('boxes', 'BOX', [0.02, 0.02, 0.02]);
        const places = scatter(10_000);
        for (let i = 0; i < places.length; i += 3)
          instances.addInstance({ position: places.subarray(i, i + 3) });
      }),
    );
    report(
      '10,000 instances',
      `draw calls: ${boxes.calls}, for ${boxes.triangles} triangles`,
      'one call',
      boxes.calls === 1 && boxes.triangles === 12 * 10_000,
    );

    const cloud = await scene.evaluate(({ visuals, scatter, costOf }) =>
      costOf(() => visuals.addPointCloud('cloud').setPoints(scatter(1e6))),
    );
    report(
      'a million points',
      `draw calls: ${cloud.calls}, for ${cloud.points} points`,
      'one call',
      cloud.calls === 1 && cloud.points === 1e6,
    );

    const after = async (count: number) => ({
      ...(await scene.evaluate(({ showClouds }, n) => showClouds(n), count)),
      heap: await heapSize(page),
    });
    const [first, last] = [await after(20), await after(CLOUDS)];
    const kinds = ['geometries', 'textures', 'buffers'] as const;
    const counts = kinds.map((kind) => `${kind} ${first[kind]} to ${last[kind]}`);
    const growth = last.heap - first.heap;
    report(
      '1,000 clouds',
      `${counts.join(', ')}, memory grew by ${Math.round(growth / 1024)} KiB`,
      'the same counts, and under 2 MiB',
      kinds.every((kind) => first[kind] === last[kind]) && growth < MOST_GROWTH,
    );
  });
}
