import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { BEACON } from './files.ts';
import { test } from './viewer-kit.ts';

const BEACON_FILES = [
  'urdf/beacon.urdf',
  'meshes/housing.obj',
  'meshes/housing.mtl',
  'meshes/paint.png',
  'meshes/plinth.obj',
].map((path) => [`beacon/${path}`, [...readFileSync(`${BEACON}/${path}`)]] as const);

const near = (values: number[], tolerance: number) =>
  values.map((value) => expect.closeTo(value, -Math.log10(2 * tolerance)));

test('a world is mirrored, styled and picked, and drawn only when it changes', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { world, viewer, addBox, hueAt, pixelOf, colorAt, count } = await makeKit();
    const [left, right] = [
      [-0.5, 1, 0],
      [-0.5, -1, 0],
    ];
    const hues = () => [left, right].map((point) => hueAt(point)).join();
    const nameAt = (point: number[]) => viewer.pick(...pixelOf(point))?.object?.getName() ?? null;
    const draws = [viewer.update(), viewer.update()];
    const [red, blue] = [addBox('red', [0, 1, 0]), addBox('blue', [0, -1, 0])];
    draws.push(viewer.update(), viewer.update());
    red.setPosition([0, 1, 0.01]);
    draws.push(viewer.update(), viewer.update());

    const picks = [nameAt(left), nameAt(right), nameAt([0, 0, 0]), nameAt([0, 9, 0])];
    const position = viewer.pick(...pixelOf([-0.5, 1.2, 0.3]))!.position;
    viewer.set({ pickBuffer: true });
    const ids = [left, right, [0, 0, 0]].map((point) => colorAt(point).join());
    viewer.set({ pickBuffer: false });

    const steps = { added: hues() } as Record<string, unknown>;
    viewer.setStyle(red, { color: [0, 1, 0] });
    viewer.setStyle(blue, { selectable: false });
    steps.styled = [hues(), nameAt(right)];
    viewer.setStyle(red, { visible: false });
    steps.hidden = [hues(), nameAt(left)];
    viewer.setStyle(red, { visible: true, color: null });
    blue.setAppearance('lime');
    steps.repainted = hues();

    const clicks: unknown[] = [];
    viewer.onSelect((hit) => clicks.push(hit?.object === red));
    const outlined = () => count(([r, , b]) => b > r + 8) > 0;
    viewer.update({ cursor: pixelOf(left) });
    steps.hovered = [viewer.hovered?.object === red, viewer.selection ?? null, outlined()];
    viewer.update({ cursor: pixelOf(left), click: true });
    viewer.update({ cursor: pixelOf(right), click: true, hover: false });
    steps.clicked = [viewer.hovered ?? null, viewer.selection?.object === red, clicks, outlined()];

    const wire = world.addStiffWire(red, 0, [0, 0, 1], blue, 0, [0, 0, 1], 2);
    steps.wire = viewer.pick(...pixelOf([0, 0, 1.005]))?.object === wire;
    world.removeObject(red);
    steps.removed = hues();

    const cubes = viewer.visuals.addInstancedVisuals('cubes', 'BOX', [1, 1, 1]);
    cubes.resize(2);
    cubes.setInstance(1, { position: [0, 1, 0] });
    const hit = viewer.pick(...pixelOf(left));
    steps.visual = [hit?.visual === cubes, hit?.index];
    viewer.visuals.clear();

    world.addGround(-9);
    const terrain = world.addHeightMap(2, 2, 4, 4, 0, 0, [0, 0, 0, 0], { appearance: 'red' });
    viewer.lookAt([0, 0, 8], [0, 0, 0]);
    viewer.set({ ground: 'tiles' });
    steps.terrain = [hueAt([0, 1, 0]), nameAt([0, 1, 0]), hueAt([0, 2.8, 0]), nameAt([0, 2.8, 0])];
    terrain.update([2, 2, 2, 2]);
    viewer.setStyle(terrain, { selectable: true });
    steps.raised = viewer.pick(30, 30)!.position[2];

    viewer.update({ width: 40, height: 20 });
    const sizes = [
      viewer.readPixels().length,
      viewer.canvas.style.width,
      new sultana.Viewer().readPixels().length,
    ];
    return { draws, picks, position, ids, steps, sizes };
  });
  expect(seen.draws).toEqual([true, false, true, false, true, false]);
  expect(seen.picks).toEqual(['red', 'blue', null, null]);
  expect(seen.position).toEqual(near([-0.5, 1.2, 0.3], 0.005));
  expect([new Set(seen.ids).size, seen.ids[2]]).toEqual([3, '0,0,0']);
  expect(seen.steps).toEqual({
    added: 'red,blue',
    styled: ['green,blue', null],
    hidden: ['black,blue', null],
    repainted: 'red,green',
    hovered: [true, null, false],
    clicked: [null, true, [true], true],
    wire: true,
    removed: 'black,green',
    visual: [true, 1],
    terrain: ['red', null, 'grey', null],
    raised: expect.closeTo(2, 2),
  });
  expect(seen.sizes).toEqual([4 * 40 * 20, '40px', 4 * 300 * 300]);
});

test('robots share meshes, wear textures, show their physics and outlive a lost context', async ({
  page,
}) => {
  const seen = await page.evaluate(async (entries) => {
    const { world, viewer, addBox, count, middleOf, pixelOf, colorAt } = await makeKit({
      shadows: false,
    });
    const files = new sultana.MemoryFiles();
    for (const [path, bytes] of entries) files.add(path, Uint8Array.from(bytes));
    const model = await sultana.loadRobot('beacon/urdf/beacon.urdf', files);
    const held = () => (viewer.readPixels(), { ...viewer.renderer.info.memory });
    const magenta = () => count(([r, g, b]) => r > g + 60 && b > g + 60);
    const teal = () => count(([r, g, b]) => g > r + 40 && b > r + 40);
    viewer.lookAt([-1.2, 0, 0], [0, 0, 0]);
    const robot = world.addArticulatedSystem(model);
    await viewer.ready();
    const [one, twin] = [held(), world.addArticulatedSystem(model)];
    const two = held();
    world.removeObject(twin);
    const memory = { one, two, after: held() };
    const body = viewer.pick(...pixelOf([0, 0, 0.2]))!.index;

    const shapes = (['collision', 'both', 'visual'] as const).map((value) => {
      viewer.set({ shapes: value });
      return [magenta() > 0, teal() > 100];
    });
    const solid = colorAt([0, 0, 0])[0];
    viewer.set({ transparent: true, worldFrame: true });
    const clear = colorAt([0, -0.15, -0.05])[0];
    const bare = viewer.addCamera({
      width: 64,
      height: 64,
      overlays: false,
      camera: viewer.camera.clone(),
    });
    const undressed = colorAt([0, 0, 0], bare.readPixels())[0];
    viewer.set({ transparent: false, worldFrame: false });

    const before = viewer.readPixels().join();
    const event = (type: string) =>
      new Promise((done) => viewer.canvas.addEventListener(type, () => setTimeout(done)));
    const extension = viewer.renderer.getContext().getExtension('WEBGL_lose_context')!;
    viewer.update();
    extension.loseContext();
    await event('webglcontextlost');
    const lost = [viewer.update(), viewer.pick(32, 32) ?? null];
    extension.restoreContext();
    await event('webglcontextrestored');
    const restored = [viewer.update(), viewer.readPixels().join() === before];

    viewer.setStyle(robot, { visible: false });
    const drawn = (color: number[]) => Math.max(...color) > 30;
    const marks: Record<string, number[]> = {};
    viewer.setSize(192, 192);
    viewer.set({ projection: 'orthographic', jointAxes: true });
    marks.joint = middleOf(drawn);
    viewer.set({ jointAxes: false, centersOfMass: true });
    const isYellow = ([r, g, b]: number[]) => r > 100 && g > 0.75 * r && b < 0.6 * r;
    const center = isYellow(colorAt([0, 0, 0.2]));
    marks.whole = middleOf(([r, g]) => r > 100 && g < 0.7 * r);
    const expected = { joint: pixelOf([0, 0.035, 0.1]), whole: pixelOf([0, 0, (0.5 * 0.2) / 8.5]) };
    world.removeObject(robot);
    viewer.setSize(64, 64);

    const box = addBox('hidden', [0, 0, 0], 0.5);
    viewer.set({ centersOfMass: false, inertiaBoxes: true });
    const metre = pixelOf([0, -1, 0])[0] - 32;
    const inertiaSide = Math.sqrt(count(drawn)) / metre;
    world.removeObject(box);
    world.addSphere(0.25, 1, { appearance: 'hidden' });
    world.addGround(-0.25, { appearance: 'hidden' });
    for (let i = 0; i < 100; i++) world.integrate();
    viewer.set({ inertiaBoxes: false, contactPoints: true });
    const contact = middleOf(drawn);
    viewer.set({ contactPoints: false, contactForces: true });
    viewer.setSize(256, 256);
    const topRow = viewer.readPixels().findIndex((value, i) => i % 4 === 1 && value > 10) >> 10;
    const arrow = (pixelOf([0, 0, -0.25])[1] - topRow) / (4 * metre);
    viewer.setSize(64, 64);
    viewer.set({ contactForces: false, worldFrame: true });
    const axes = [
      middleOf(([r, g, b]) => g > Math.max(r, b) + 20),
      middleOf(([r, g, b]) => b > Math.max(r, g) + 20),
    ];
    return {
      memory,
      body,
      shapes,
      solid,
      clear,
      undressed,
      lost,
      restored,
      marks,
      expected,
      center,
      inertiaSide,
      contact,
      floor: pixelOf([0, 0, -0.25]),
      arrow,
      axes,
    };
  }, BEACON_FILES);
  expect([seen.memory.two, seen.memory.after]).toEqual([seen.memory.one, seen.memory.one]);
  expect(seen.body).toBe(1);
  expect([seen.shapes[0], seen.shapes[1][1], seen.shapes[2]]).toEqual([
    [false, true],
    true,
    [true, false],
  ]);
  expect(seen.clear).toBeLessThan(0.7 * seen.solid);
  expect(seen.undressed).toBe(seen.solid);
  expect([seen.lost, seen.restored]).toEqual([
    [false, null],
    [true, true],
  ]);
  for (const [name, pixel] of Object.entries(seen.expected))
    expect(seen.marks[name], name).toEqual(near(pixel, 1.5));
  expect(seen.center).toBe(true);
  expect(seen.inertiaSide).toBeCloseTo(0.5, 1);
  expect(seen.contact).toEqual(near(seen.floor, 1));
  expect(seen.arrow).toBeCloseTo(0.3, 1);
  expect(seen.axes).toEqual([near([24, 32], 3), near([32, 24], 3)]);
});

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

test('in a page it keeps to its container, obeys the mouse and keys, and eases off when slow', async ({
  page,
}) => {
  const kit = await page.evaluateHandle(async () => {
    const container = document.body.appendChild(document.createElement('div'));
    container.style.cssText = 'position: fixed; inset: 0; width: 200px; height: 200px';
    const made = await makeKit({ container, shadows: false });
    made.addBox('red', [0, 0, 0]);
    return { ...made, container };
  });
  const view = () =>
    kit.evaluate(({ viewer }) => {
      viewer.update();
      const sight = viewer.camera.getWorldDirection(new sultana.three.Vector3());
      return [viewer.camera.position.toArray(), sight.toArray()];
    });
  const start = (settings: object) =>
    kit.evaluate(
      ({ viewer }, changes) => (viewer.set(changes), viewer.lookAt([-5, 0, 0], [0, 0, 0])),
      settings,
    );
  async function drag(x: number, button: 'left' | 'right' = 'left'): Promise<void> {
    await page.mouse.move(100, 100);
    await page.mouse.down({ button });
    await page.mouse.move(100 + x, 100);
    await page.mouse.up({ button });
  }
  const selected = () => kit.evaluate(({ viewer }) => viewer.selection?.object?.getName());

  const refusals = await kit.evaluate(({ viewer, world }) =>
    [
      () => new sultana.Viewer(world as never),
      () => new sultana.Viewer({ container: document.getElementById('absent')! }),
      () => viewer.setStyle(world.getObjList()[0], { colour: 'red' } as never),
    ].map((slip) => {
      try {
        slip();
        return 'accepted';
      } catch (error) {
        return String(error);
      }
    }),
  );
  expect(refusals.join()).toMatch(/Viewer\(\{ world \}\).*must be an element.*has no "colour"/);

  await drag(50);
  expect(await view()).toEqual([near([0, 5, 0], 1e-6), near([0, -1, 0], 1e-6)]);
  expect(await selected()).toBeUndefined();
  await start({ clickSelects: false });
  await page.mouse.click(100, 100);
  expect(await selected()).toBeUndefined();
  await start({ clickSelects: true });
  await drag(50);
  await page.mouse.click(100, 100);
  expect(await selected()).toBe('red');
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await view())[0][1]).toBeLessThan(4.8);

  const devTools = await page.context().newCDPSession(page);
  /** Fingers go from some places across the middle of the view to others. */
  async function swipe(from: number[], to: number[]): Promise<void> {
    await start({});
    for (const [type, places] of [
      ['touchStart', from],
      ['touchMove', to],
      ['touchEnd', []],
    ] as const) {
      const touchPoints = places.map((x, id) => ({ id, x, y: 100 }));
      await devTools.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
  }
  await swipe([100], [150]);
  await expect.poll(view).toEqual([near([0, 5, 0], 1e-6), near([0, -1, 0], 1e-6)]);
  await swipe([70, 130], [40, 160]);
  await expect.poll(view).toEqual([near([-2.5, 0, 0], 0.1), near([1, 0, 0], 1e-6)]);
  await swipe([20, 160], [40, 180]);
  await expect
    .poll(view)
    .toEqual([near([-5, Math.tan(Math.PI / 8), 0], 0.05), near([1, 0, 0], 1e-6)]);
  expect(await selected()).toBe('red');

  await start({ projection: 'orthographic' });
  await drag(50);
  expect(await view()).toEqual([
    near([-5, 2.5 * Math.tan(Math.PI / 8), 0], 1e-6),
    near([1, 0, 0], 1e-6),
  ]);

  await start({ projection: 'perspective', navigation: 'fly' });
  await drag(50);
  expect(await view()).toEqual([
    near([-5, 0, 0], 1e-6),
    near([Math.cos(Math.PI / 8), -Math.sin(Math.PI / 8), 0], 1e-6),
  ]);
  await start({ wasd: false });
  await page.keyboard.down('w');
  await view();
  expect((await view())[0]).toEqual(near([-5, 0, 0], 1e-6));
  await page.keyboard.up('w');
  await start({ wasd: true });
  for (const [key, axis, from] of [
    ['w', 0, -5],
    ['a', 1, 0],
    ['e', 2, 0],
  ] as const) {
    await page.keyboard.down(key);
    await expect
      .poll(async () => (await view())[0][axis], { intervals: [20] })
      .toBeGreaterThan(from + 0.01);
    await page.keyboard.up(key);
  }

  await kit.evaluate(({ container }) => void (container.style.width = '320px'));
  await expect(page.locator('canvas')).toHaveCSS('width', '320px');

  const widths = await kit.evaluate(async ({ viewer }) => {
    Object.assign(window, { devicePixelRatio: 1 });
    viewer.set({ adaptiveQuality: true });
    // A clock on which every draw takes 100 ms.
    const now = performance.now.bind(performance);
    let lateMs = 0;
    performance.now = () => now() + lateMs;
    viewer.scene.onAfterRender = () => void (lateMs += 100);
    for (let frame = 0; frame < 16; frame++) {
      viewer.invalidate();
      await new Promise(requestAnimationFrame);
    }
    const slow = viewer.canvas.width;
    viewer.update();
    lateMs += 1000;
    return [slow, viewer.update(), viewer.canvas.width, viewer.update()];
  });
  expect(widths).toEqual([160, true, 320, false]);
  await kit.evaluate(({ viewer }) => viewer.dispose());
  await expect(page.locator('canvas')).toHaveCount(0);
});
