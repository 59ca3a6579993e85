// The viewer's settings and cameras, judged by their pixels.
import { expect } from '@playwright/test';
import { near, test } from './viewer-kit.ts';

test('background, ground, fog, gamma and depth of field', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { world, viewer, addBox, colorAt, hueAt, count } = await makeKit({ shadows: false });
    const backgrounds = ['#336699', [0.2, 0.4, 0.6], [51, 102, 153, 255]].map((background) => {
      viewer.set({ background });
      return colorAt([0, 0, 0]);
    });
    viewer.set({ gamma: 2 });
    const gamma = colorAt([0, 0, 0]);
    viewer.set({ gamma: 1, background: 'black' });

    addBox('white', [0.5, 0, 0]);
    const full = colorAt([0, 0, 0])[0];
    viewer.set({ fogDensity: 0.2 });
    const fog = colorAt([0, 0, 0])[0] / full;
    viewer.set({ fogDensity: 0 });
    const soft = [
      { depthOfField: false },
      { depthOfField: true },
      { focusDistance: 20 },
      { blurRadiusPx: 2 },
      { focusRange: 16 },
    ].map((change) => {
      viewer.set(change);
      return count(([red]) => red > 20 && red < full - 20);
    });

    const ground = world.addGround(1);
    viewer.lookAt([0, 0, 6], [0, 0, 0]);
    viewer.set({ depthOfField: false, ground: 'tiles' });
    const tiles = [0.5, -0.5, -1.5].map((x) => colorAt([x, 0.5, 1])[0]);
    const groundTexture = new ImageData(Uint8ClampedArray.of(255, 0, 0, 255, 0, 0, 255, 255), 2, 1);
    viewer.set({ groundTexture });
    const textured = [0.5, 1.5, -1.5].map((x) => hueAt([x, 0.5, 1]));
    viewer.set({ ground: 'grid', gridColor: 'lime', gridSpacing: 0.5 });
    const grid = [count(([r, g]) => g > r + 30) > 50];
    viewer.setStyle(ground, { visible: false });
    grid.push(count(([r, g]) => g > r + 30) > 0);
    return { backgrounds, gamma, fog, soft, tiles, textured, grid };
  });
  for (const color of seen.backgrounds) expect(color).toEqual([51, 102, 153]);
  expect(seen.gamma).toEqual(
    near(
      [0.2, 0.4, 0.6].map((value) => 255 * Math.sqrt(value)),
      1,
    ),
  );
  expect(seen.fog).toBeCloseTo(Math.exp(-1), 1);
  const [sharp, inFocus, blurred, less, inRange] = seen.soft;
  expect(Math.max(inFocus, inRange)).toBeLessThanOrEqual(sharp + 20);
  expect(less).toBeGreaterThan(sharp + 40);
  expect(blurred).toBeGreaterThan(less + 100);
  expect(seen.tiles[2]).toBe(seen.tiles[0]);
  expect(Math.abs(seen.tiles[1] - seen.tiles[0])).toBeGreaterThan(10);
  expect([seen.textured, seen.grid]).toEqual([
    ['red', 'blue', 'red'],
    [true, false],
  ]);
});

test('lights and shadows', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const options = {
      ground: 'tiles',
      groundColor: 'white',
      gridColor: 'white',
      tileSize: 1000,
      ambient: 0,
    } as const;
    const { world, viewer, addBox, colorAt, count, hueAt } = await makeKit(options);
    world.addGround();
    addBox('black', [10, 10, 1], 0.8);
    viewer.lookAt([10, 10, 8], [10, 10, 0]);
    const usual = viewer.settings;
    const under = <T>(changes: Partial<typeof usual>, look: () => T): T => (
      viewer.set({ ...usual, ...changes }),
      look()
    );
    // The sun is 30° up, so a box 1 m up has its shadow √3 m away.
    const [ahead, beside] = [
      [10 + Math.sqrt(3), 10, 0],
      [10, 10 + Math.sqrt(3), 0],
    ];
    const linear = (point: number[]) => ((colorAt(point)[0] / 255 + 0.055) / 1.055) ** 2.4;
    const lit = linear(beside);
    const light = (changes: Partial<typeof usual>, point = ahead) =>
      under(changes, () => Math.round((10 * linear(point)) / lit) / 10);
    const edge = (changes: Partial<typeof usual>) => {
      const full = under({}, () => colorAt(beside)[0]);
      return under(changes, () => count(([red]) => red > 30 && red < full - 15));
    };
    const shadow = {
      usual: light({}),
      turned: [light({ lightYaw: Math.PI / 2 }), light({ lightYaw: Math.PI / 2 }, beside)],
      off: light({ shadows: false }),
      half: light({ shadowStrength: 0.5 }),
      biased: light({ shadowBias: 0.2 }),
      elsewhere: [
        { shadowCenter: [10, 40, 0] },
        { shadowCenterOffset: 60 },
        { shadowPosition: [20, 10, 0] },
        { shadowPosition: [0, 10, 6], shadowFar: 5 },
        { shadowPosition: [0, 10, 6], shadowNear: 20 },
        { shadowCenter: [10, 14, 0], shadowHalfSize: 2 },
      ].map((change) => light(change)),
      here: [
        { shadowCenter: [10, 14, 0] },
        { shadowPosition: [0, 10, 6] },
        { shadowFit: true, shadowCenter: [10, 40, 0] },
      ].map((change) => light(change)),
    };
    const lamp = { light: 'point', lightPosition: [10 - Math.sqrt(3), 10, 2] } as const;
    return {
      shadow,
      strength: light({ lightStrength: 0.45 }, beside),
      overhead: light({ lightPitch: -Math.PI / 2 }, beside),
      ambient: [0.5, 1].map((ambient) => light({ ambient })),
      color: under({ lightColor: 'blue' }, () => hueAt(beside)),
      lamp: [light(lamp), light(lamp, [10 - Math.sqrt(3), 10, 0])],
      edges: [edge({}), edge({ shadowRadiusPx: 8 }), edge({ shadowResolution: 128 })],
    };
  });
  expect(seen.shadow).toEqual({
    usual: 0,
    turned: [1, 0],
    off: 1,
    half: 0.5,
    biased: 1,
    elsewhere: [1, 1, 1, 1, 1, 1],
    here: [0, 0, 0],
  });
  expect([seen.strength, seen.overhead, seen.color, seen.lamp]).toEqual([0.5, 2, 'blue', [0, 2]]);
  expect(seen.ambient[1] / seen.ambient[0]).toBeCloseTo(2, 0);
  expect(Math.min(seen.edges[1], seen.edges[2])).toBeGreaterThan(seen.edges[0] + 20);
});

test('projections, clip planes, following and extra cameras', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { world, viewer, addBox, count, hueAt, middleOf, pixelOf } = await makeKit();
    const isRed = ([r, g]: number[]) => r > g + 40;
    const box = addBox('red', [0.5, 0, 0]);
    const sides = (['perspective', 'orthographic'] as const).map((projection) => {
      viewer.set({ projection });
      return [0.5, 5.5].map((x) => (box.setPosition([x, 0, 0]), Math.sqrt(count(isRed))));
    });
    const flatPick = viewer.pick(...pixelOf([5, 0.3, 0.2]))!.position;
    viewer.set({ projection: 'perspective' });
    const clipped = [{ far: 9 }, { far: 1000, near: 12 }, { near: null, far: null }].map(
      (planes) => (viewer.set(planes), count(isRed) > 0),
    );

    viewer.follow(box);
    box.setPosition([5, 30, 7]);
    const followed = [middleOf(isRed), viewer.camera.position.toArray()];
    const ball = viewer.visuals.addVisualSphere('ball', 0.5, { color: [1, 0, 0] });
    viewer.follow(ball);
    ball.setPosition([0, -20, 0]);
    followed.push(middleOf(isRed), viewer.camera.position.toArray());
    viewer.follow();
    viewer.visuals.clear();
    box.setPosition([0, 0, 1]);
    viewer.frame(box);
    const framed = count(isRed) / 64 ** 2;

    world.addGround();
    viewer.lookAt([0, 0, 8], [0, 0, 0]);
    viewer.set({ near: 0.01, far: 1000, ground: 'tiles' });
    const cloud = viewer.visuals.addPointCloud('cloud');
    cloud.setPoints([-2, 2, 0.5], [0, 1, 0, 1]);
    cloud.setPointSize(12);
    const frame = viewer.visuals.addCoordinateFrame('frame');
    frame.setPoses([{ position: [-2, -2, 0.5] }]);
    frame.setAxisLength(1);
    const extra = viewer.addCamera({ width: 64, height: 64 });
    extra.lookAt([0, 0, 8], [0, 0, 0]);
    const whole = extra.readPixels();
    const same = whole.join() === viewer.readPixels().join();
    const changedAt = (['shadows', 'frames', 'pointClouds'] as const).map((name) => {
      extra[name] = false;
      const pixels = extra.readPixels();
      extra[name] = true;
      const at = pixels.findIndex((value, i) => value !== whole[i]) >> 2;
      return at < 0
        ? 'nowhere'
        : at >> 6 < 32
          ? 'top'
          : at % 64 < 32
            ? 'bottom left'
            : 'bottom right';
    });
    const into = new Uint8Array(whole.length);
    const upturned = extra.readPixels({ into, flipVertical: false });
    const flipped = [
      upturned === into,
      into.slice(0, 256).join() === whole.slice(-256).join(),
      hueAt([2, 2, 0.5], into),
    ];
    extra.material = new sultana.three.ShaderMaterial({
      vertexShader: 'void main() {\n#include <begin_vertex>\n#include <project_vertex>\n}',
      fragmentShader: 'void main() { gl_FragColor = vec4(0, 0, 1, 1); }',
    });
    const overridden = [hueAt([0, 0, 1.5], extra.readPixels()), hueAt([0, 0, 1.5])];
    return { sides, flatPick, clipped, followed, framed, same, changedAt, flipped, overridden };
  });
  const side = 32 / Math.tan(Math.PI / 8) / 5;
  expect(seen.sides).toEqual([near([side, side / 2], 1), near([side, side], 1)]);
  expect(seen.flatPick).toEqual(near([5, 0.3, 0.2], 0.005));
  expect(seen.clipped).toEqual([false, false, true]);
  expect(seen.followed).toEqual(
    [
      [32, 32],
      [0, 30, 7],
      [32, 32],
      [-5, -20, 0],
    ].map((each) => near(each, 0.5)),
  );
  expect(seen.framed).toBeCloseTo(0.3, 0.6);
  expect(seen.same).toBe(true);
  expect(seen.changedAt).toEqual(['top', 'bottom right', 'bottom left']);
  expect([seen.flipped, seen.overridden]).toEqual([
    [true, true, 'green'],
    ['blue', 'red'],
  ]);
});

test('markers, the field of view and the grid obey their sizes, and worlds change', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { world, viewer, addBox, count } = await makeKit();
    world.addGround();
    addBox('black', [0, 0, 0.5]);
    for (let step = 0; step < 20; step++) world.integrate();
    viewer.lookAt([-4, 0, 2], [0, 0, 0.5]);
    /** How many pixels some settings change. */
    const effect = (changes: object): number => {
      const [settings, before] = [viewer.settings, viewer.readPixels()];
      viewer.set(changes);
      const after = viewer.readPixels();
      viewer.set(settings);
      return after.filter((value, i) => i % 4 === 1 && Math.abs(value - before[i]) > 4).length;
    };
    viewer.set({ groundColor: 'white', lightYaw: Math.PI / 2 });
    const shade = effect({ gridShade: 0 });
    viewer.set({ ground: 'none' });
    const points = [0.1, 0.3].map((size) =>
      effect({ contactPoints: true, contactPointSize: size }),
    );
    const forces = [0.5, 2].map((size) =>
      effect({ contactForces: true, contactForceLength: size }),
    );

    const other = await sultana.World.create();
    other.addBox(0.01, 1, 1, 1, { appearance: 'red' });
    viewer.setWorld(other);
    viewer.lookAt([-4, 0, 0], [0, 0, 0]);
    const areas = [1 / 4, 1 / 2].map((tangent) => {
      viewer.set({ fieldOfView: 2 * Math.atan(tangent) });
      return count(([red]) => red > 60);
    });
    viewer.setWorld(undefined);
    return { shade, points, forces, areas, empty: count(([red]) => red > 0) };
  });
  expect(seen.shade).toBeGreaterThan(10);
  for (const [small, large] of [seen.points, seen.forces]) expect(large).toBeGreaterThan(2 * small);
  expect([seen.areas, seen.empty]).toEqual([[32 * 32, 16 * 16], 0]);
});
