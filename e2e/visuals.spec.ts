// What each kind of visual puts on the screen. Their sizes and poses have unit tests.
import { expect } from '@playwright/test';
import type { Viewer, VisualMaterial } from '../web/viewer/index.ts';
import { test } from './viewer-page.ts';

declare global {
  /** Looks at the plane z = 10 from above, with x to the right and y up the screen. */
  const bench: {
    viewer: Viewer;
    /** The pixel that shows a point of that plane. */
    at(x: number, y: number): number[];
    /** The name of its colour. */
    hue(x: number, y: number): string;
  };
}

test('visuals are drawn as they are set', async ({ page }) => {
  await page.evaluate(() => {
    const size = 96;
    const viewer = new sultana.Viewer({ width: size, height: size });
    viewer.lookAt([0, -0.01, 18], [0, 0, 10]);
    viewer.visuals.root.position.z = 10;
    const black = new sultana.three.MeshBasicMaterial({ color: 0 });
    const backdrop = new sultana.three.Mesh(new sultana.three.PlaneGeometry(40, 40), black);
    viewer.scene.add(backdrop.translateZ(5));
    // The scale is found from a square of known size, whatever the camera's field of view.
    viewer.visuals.addVisualPlane('ruler', 4, 4);
    const row = viewer.readPixels().subarray(2 * size * size, 2 * size * (size + 2));
    const scale = row.filter((value, i) => i % 4 === 0 && value > 60).length / 4;
    viewer.visuals.clear();

    function at(x: number, y: number): number[] {
      const first =
        4 * (size * Math.floor(size / 2 - scale * y) + Math.floor(size / 2 + scale * x));
      return [...viewer.readPixels().subarray(first, first + 3)];
    }
    function hue(x: number, y: number): string {
      const pixel = at(x, y);
      const most = Math.max(...pixel);
      const bits = pixel.reduce((sum, value, i) => sum + (value > 0.6 * most ? 1 << i : 0), 0);
      const names = ['', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
      return most < 30 ? 'nothing' : names[bits];
    }
    Object.assign(window, { bench: { viewer, at, hue } });
  });

  await test.step('colour, alpha, shading and removal', async () => {
    const seen = await page.evaluate(() => {
      const { visuals } = bench.viewer;
      visuals.addVisualBox('under', 1, 1, 0.1, { color: [1, 0, 0], position: [0, 0, -0.2] });
      const over = visuals.addVisualBox('over', 1, 1, 0.1, { color: [0, 0, 1] });
      const hues = [bench.hue(0, 0)];
      over.setAlpha(0.5);
      hues.push(bench.hue(0, 0));
      over.enable(false);
      hues.push(bench.hue(0, 0));
      visuals.remove('under');
      hues.push(bench.hue(0, 0));

      // A roof whose normals all point up looks level, until it is shaded flat.
      const roof = visuals.addVisualCustomMesh('roof', {
        positions: [-1, -1, -2, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 1, -1, 0],
        normals: Array.from({ length: 18 }, (_, i) => Number(i % 3 === 2)),
      });
      roof.setColor([0.5, 0.5, 0.5]);
      const step = (): number => Math.abs(bench.at(-0.25, -0.5)[0] - bench.at(0.25, -0.5)[0]);
      const lamp = new sultana.three.DirectionalLight(0xffffff, 5);
      lamp.position.set(1, 0, 1);
      bench.viewer.scene.add(lamp);
      const smooth = step();
      roof.setFlatShading(true);
      const flat = step();
      lamp.removeFromParent();
      visuals.clear();
      return { hues, smooth, flat };
    });
    expect(seen.hues).toEqual(['blue', 'magenta', 'red', 'nothing']);
    expect(seen.flat).toBeGreaterThan(seen.smooth + 5);
  });

  await test.step('a mesh file with its texture, and a mesh that changes', async () => {
    const hues = await page.evaluate(async () => {
      const { visuals } = bench.viewer;
      const canvas = new OffscreenCanvas(8, 8);
      const pen = canvas.getContext('2d')!;
      Object.assign(pen, { fillStyle: 'blue' }).fillRect(0, 0, 8, 8);
      Object.assign(pen, { fillStyle: 'red' }).fillRect(0, 0, 8, 4);
      const files = new sultana.MemoryFiles();
      const obj = `mtllib a.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0
        vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4`;
      files.add('a.obj', new TextEncoder().encode(obj));
      files.add('a.mtl', new TextEncoder().encode('newmtl a\nKd 1 1 1\nmap_Kd a.png'));
      files.add('a.png', new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()));
      const sign = await visuals.loadVisualMesh('sign', 'a.obj', files);
      const hues = [bench.hue(0, 0.5), bench.hue(0, -0.5)];
      sign.setUseMeshColor(false);
      hues.push(bench.hue(0, 0.5));
      visuals.clear();

      const triangle = (x: number): number[] => [x - 1, -1, 0, x + 1, -1, 0, x, 1, 0];
      const colors = [0, 1, 0, 0, 1, 0, 0, 1, 0];
      const mesh = visuals.addVisualCustomMesh('mesh', { positions: triangle(-1.5), colors });
      const ends = (): string => `${bench.hue(-1.5, 0)} ${bench.hue(1.5, 0)}`;
      hues.push(ends());
      mesh.updateMesh({ positions: triangle(1.5), colors });
      hues.push(ends());
      mesh.updateMesh({ positions: [...triangle(-1.5), ...triangle(1.5)] });
      hues.push(ends());
      visuals.clear();
      return hues;
    });
    expect(hues).toEqual(['red', 'blue', 'white', 'green nothing', 'nothing green', 'white white']);
  });

  await test.step('materials and their maps', async () => {
    const seen = await page.evaluate(() => {
      const plane = bench.viewer.visuals.addVisualPlane('plane', 4, 4);
      // Its top half is the first pixel.
      const map = (top: number[], bottom = top) => ({
        width: 1,
        height: 4,
        data: Uint8Array.from([top, top, bottom, bottom].flatMap((rgb) => [...rgb, 255])),
      });
      plane.setMaterial({ type: 'TEXTURED', baseColorMap: map([255, 0, 0], [0, 0, 255]) });
      const hues = [bench.hue(0, 1), bench.hue(0, -1)];
      plane.setMaterial({ type: 'SIMPLE_COLOR', baseColor: [0, 1, 0] });
      hues.push(bench.hue(0, 1));

      // The lamp stands where its reflection falls on the pixel that is read.
      const lamp = new sultana.three.DirectionalLight(0xffffff, 1);
      lamp.position.set(0, -1, 8);
      bench.viewer.scene.add(lamp);
      const [black, white] = [map([0, 0, 0]), map([255, 255, 255])];
      const maps = {
        metallicMap: white,
        roughnessMap: white,
        occlusionMap: white,
        normalMap: map([128, 128, 255]),
      };
      const shade = (settings: Partial<VisualMaterial>): number => {
        const base = { baseColor: [0.4, 0.4, 0.4], metallic: 0, roughness: 0.8 };
        plane.setMaterial({ type: 'PBR', ...base, ...maps, ...settings });
        return bench.at(0, -1)[0];
      };
      const shades = {
        plain: shade({}),
        metal: shade({ metallic: 1 }),
        metalMappedOff: shade({ metallic: 1, metallicMap: black }),
        glossy: shade({ roughness: 0.2 }),
        glossyByMap: shade({ roughnessMap: map([64, 64, 64]) }),
        occluded: shade({ occlusion: 0 }),
        occludedByMap: shade({ occlusionMap: black }),
      };
      lamp.position.set(0, 1, 0);
      lamp.intensity = 20;
      const tilted = [218, 38].map((green) => shade({ normalMap: map([128, green, 218]) }));
      lamp.removeFromParent();
      const mirror = shade({ metallic: 1, roughness: 0 });
      bench.viewer.visuals.clear();
      return { hues, ...shades, tilted, mirror };
    });
    expect(seen.hues).toEqual(['red', 'blue', 'green']);
    expect(Math.abs(seen.metal - seen.plain)).toBeGreaterThan(5);
    expect(seen.mirror).toBeGreaterThan(seen.plain / 2);
    expect(seen.metalMappedOff).toBe(seen.plain);
    expect(seen.glossy).toBeGreaterThan(seen.plain + 10);
    expect(Math.abs(seen.glossyByMap - seen.glossy)).toBeLessThan(4);
    expect(seen.occluded).toBeLessThan(seen.plain - 5);
    expect(seen.occludedByMap).toBe(seen.occluded);
    expect(seen.tilted[0]).toBeGreaterThan(seen.tilted[1] + 20);
  });

  await test.step('instances', async () => {
    const rows = await page.evaluate(() => {
      const { visuals } = bench.viewer;
      const balls = visuals.addInstancedVisuals('balls', 'SPHERE', [0.5], [1, 0, 0], [0, 0, 1]);
      const row = (): string => [-2, 0, 2].map((x) => bench.hue(x, 0)).join(' ');
      balls.addInstance({ position: [-2, 0, 0] });
      const rows = [row()];
      balls.addInstance({ colorWeight: 0.5 });
      balls.addInstance({ position: [2, 0, 0], colorWeight: 1 });
      rows.push(row());
      balls.setColors([1, 0, 0], [0, 1, 0]);
      balls.setInstance(0, { position: [-2, 2, 0] });
      rows.push(row());
      balls.clearInstances();
      rows.push(row());

      const part = (x: number) => ({
        positions: Float32Array.of(x - 0.5, -0.5, 0, x + 0.5, -0.5, 0, x, 0.5, 0),
        indices: Uint32Array.of(0, 1, 2),
      });
      const mesh = { parts: [part(-1), part(1)] };
      visuals.addInstancedVisuals('pairs', 'MESH', [2, 2, 2], [0, 1, 1], [0, 1, 1], mesh).resize(1);
      rows.push(row());
      visuals.clear();
      return rows;
    });
    expect(rows).toEqual([
      'red nothing nothing',
      'red magenta blue',
      'nothing yellow green',
      'nothing nothing nothing',
      'cyan nothing cyan',
    ]);
  });

  await test.step('a point cloud', async () => {
    const seen = await page.evaluate(() => {
      const cloud = bench.viewer.visuals.addPointCloud('cloud');
      cloud.setPointSize(4);
      cloud.setPoints([-1, 0, 0], [1, 0.5, 0.2, 1]);
      const color = bench.at(-1, 0);
      const row = (): string => [-1, 1, 1.5].map((x) => bench.hue(x, 0)).join(' ');
      cloud.resize(2);
      cloud.positions[3] = 1;
      cloud.colors.set([0, 1, 0, 1]);
      const rows = [row()];
      cloud.updatePointBuffer();
      rows.push(row());
      cloud.setPointSize(24);
      rows.push(row());
      cloud.colors[7] = 0.5;
      cloud.updatePointBuffer();
      const faint = bench.at(1, 0)[0];
      cloud.enable(false);
      rows.push(row());
      bench.viewer.visuals.clear();
      return { color, rows, faint };
    });
    seen.color.forEach((value, i) => expect(Math.abs(value - [255, 128, 51][i])).toBeLessThan(3));
    expect(seen.rows).toEqual([
      'red nothing nothing',
      'green white nothing',
      'green white white',
      'nothing nothing nothing',
    ]);
    expect(seen.faint).toBeGreaterThan(100);
    expect(seen.faint).toBeLessThan(200);
  });

  await test.step('coordinate frames and a frustum', async () => {
    const seen = await page.evaluate(() => {
      const { visuals } = bench.viewer;
      const frames = visuals.addCoordinateFrame('frames');
      // The second is turned about y, so that its z points along x.
      frames.setPoses([
        { position: [-2, 0, 0] },
        { position: [-2, -2, 0], orientation: [1, 0, 1, 0] },
      ]);
      const axes = (): string => [bench.hue(0, 0), bench.hue(-2, 2), bench.hue(0, -2)].join(' ');
      const rows = [axes()];
      frames.setAxisLength(4);
      rows.push(axes());
      frames.enable(false);
      rows.push(axes());

      const camera = new sultana.three.OrthographicCamera(-2, 2, 2, -2, 0, 0.01);
      visuals.addCameraFrustum('frustum').updateFromCamera(camera);
      const outline = [1.94, 2, 2.06].map((x) => bench.hue(x, 0));
      const inside = bench.hue(1, 0);
      visuals.clear();
      return { rows, outline, inside };
    });
    expect(seen.rows).toEqual([
      'nothing nothing nothing',
      'red green blue',
      'nothing nothing nothing',
    ]);
    expect(seen.outline).toContain('white');
    expect(seen.inside).toBe('nothing');
  });

  await test.step('many are one draw call, and nothing stays on the GPU', async () => {
    const seen = await page.evaluate(() => {
      const { viewer } = bench;
      const { memory, render } = viewer.renderer.info;
      const counts = () => (viewer.readPixels(), { ...memory, calls: render.calls });
      const empty = counts();
      viewer.visuals.addInstancedVisuals('boxes', 'BOX', [0.01, 0.01, 0.01]).resize(1000);
      viewer.visuals.addPointCloud('cloud').setPoints(new Float32Array(3000));
      const full = counts();
      const baseColorMap = { width: 1, height: 1, data: new Uint8Array(4) };
      viewer.visuals.addVisualCapsule('pill', 1, 1, {
        material: { type: 'TEXTURED', baseColorMap },
      });
      counts();
      viewer.visuals.clear();
      return { empty, full, cleared: counts() };
    });
    expect(seen.full.calls - seen.empty.calls).toBe(2);
    expect(seen.cleared).toEqual(seen.empty);
  });
});
