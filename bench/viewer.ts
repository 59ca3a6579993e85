// Whether the viewer frees what a robot took, in Chromium.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { heapSize, withViewerPage } from './browser.ts';
import { report } from './measure.ts';

const RELOADS = 50;
const WARM_UP = 10;
const MOST_GROWTH = 2 ** 21;
/** Saluki has many meshes, and the beacon a texture. */
const ROBOTS = [
  ['public/robots/saluki', 'saluki.urdf'],
  ['e2e/fixtures/beacon', 'urdf/beacon.urdf'],
];

function filesIn(folder: string): [path: string, base64: string][] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .map((path) => [path, readFileSync(path, 'base64')]);
}

export async function benchViewer(): Promise<void> {
  const given = {
    entries: ROBOTS.flatMap(([folder]) => filesIn(folder)),
    paths: ROBOTS.map((parts) => parts.join('/')),
  };
  await withViewerPage(async (page) => {
    const reload = await page.evaluateHandle(async ({ entries, paths }) => {
      const world = await sultana.World.create();
      world.addGround();
      const markers = { contactForces: true, inertiaBoxes: true, jointAxes: true };
      const viewer = new sultana.Viewer({
        world,
        width: 64,
        height: 64,
        shadowResolution: 256,
        shapes: 'both',
        ...markers,
      });
      const { info } = viewer.renderer;

      /** Reads the files anew each time, so that nothing is shared with the robots before. */
      return async (times: number) => {
        for (let i = 0; i < times; i++) {
          const files = new sultana.MemoryFiles();
          for (const [path, base64] of entries)
            files.add(
              path,
              Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
            );
          for (const robot of world.getObjList().slice(1)) world.removeObject(robot);
          for (const path of paths) await world.loadArticulatedSystem(path, files);
          await viewer.ready();
          viewer.frame();
          viewer.update({ cursor: [32, 32], click: true });
          viewer.readPixels();
        }
        return { ...info.memory, programs: info.programs?.length };
      };
    }, given);

    const after = async (times: number) => ({
      held: await reload.evaluate((run, count) => run(count), times),
      bytes: await heapSize(page),
    });
    const [first, last] = [await after(WARM_UP), await after(RELOADS)];
    const counts = (['geometries', 'textures', 'programs'] as const).map((kind) => ({
      text: `${kind} ${first.held[kind]} → ${last.held[kind]}`,
      flat: first.held[kind] === last.held[kind],
    }));
    const megabytes = ({ bytes }: typeof first): string => (bytes / 2 ** 20).toFixed(1);
    report(
      `${RELOADS} robot reloads`,
      `${counts.map(({ text }) => text).join(', ')}, memory ${megabytes(first)} → ${megabytes(last)} MB`,
      'flat',
      counts.every(({ flat }) => flat) && last.bytes - first.bytes < MOST_GROWTH,
    );
  });
}
