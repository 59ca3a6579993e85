// What the viewer shows of a world and its robots.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { BEACON } from './files.ts';
import { near, test } from './viewer-kit.ts';

const BEACON_FILES = [
  'urdf/beacon.urdf',
  'meshes/housing.obj',
  'meshes/housing.mtl',
  'meshes/paint.png',
  'meshes/plinth.obj',
].map((path) => [`beacon/${path}`, [...readFileSync(`${BEACON}/${path}`)]] as const);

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
