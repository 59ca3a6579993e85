import fc from 'fast-check';
import { Box3, Layers, OrthographicCamera, PerspectiveCamera } from 'three';
import { describe, expect, it, vi } from 'vitest';
import { addTripod } from '../../../testing/sensors.ts';
import { emptyWorld } from '../../../testing/worlds.ts';
import { MemoryFiles } from '../../../worker/formats/files.ts';
import { Visuals } from './visuals.ts';

const QUARTER_TURN_ABOUT_Y = [Math.SQRT1_2, 0, Math.SQRT1_2, 0];
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 2, 0];
const round = (values) => Array.from(values, (value) => Math.round(1e4 * value) / 1e4 + 0);

/** The least corner, then the greatest. */
function boundsOf({ root }) {
  root.updateMatrixWorld();
  const { min, max } = new Box3().setFromObject(root, true);
  return round([...min, ...max]);
}

const drawn = ({ root }) => root.getObjectsByProperty('isObject3D', true).filter((o) => o.geometry);

describe('named visuals', () => {
  it.each([
    ['addVisualSphere', [2], [2, 2, 2], [1], [1, 1, 1]],
    ['addVisualBox', [2, 4, 6], [1, 2, 3], [6, 4, 2], [3, 2, 1]],
    ['addVisualCylinder', [1, 6], [1, 1, 3], [2, 1], [2, 2, 0.5]],
    ['addVisualCapsule', [1, 6], [1, 1, 4], [2, 0], [2, 2, 2]],
    ['addVisualPlane', [2, 4], [1, 2, 0], [8, 2], [4, 1, 0]],
  ])('%s is opaque white at its size, and takes another', (add, size, half, newSize, newHalf) => {
    const visual = new Visuals()[add]('it', ...size);
    expect([...visual.getColor()]).toEqual([1, 1, 1, 1]);
    expect(boundsOf(visual).slice(3)).toEqual(half);
    visual.setSize(newSize);
    expect(boundsOf(visual).slice(3)).toEqual(newHalf);
    expect([...visual.getSize()]).toEqual(newSize);
  });

  it('are placed by a position and a quaternion in the order w x y z', () => {
    const options = { position: [10, 0, 0], orientation: QUARTER_TURN_ABOUT_Y };
    const box = new Visuals().addVisualBox('box', 2, 4, 6, options);
    expect(boundsOf(box)).toEqual([7, -2, -1, 13, 2, 1]);
    expect([...box.getPosition(), ...box.getOrientation()]).toEqual(Object.values(options).flat());
  });

  it('are found by name and by category, and removed by name', () => {
    const visuals = new Visuals();
    const ball = visuals.addVisualSphere('ball', 1, { category: 3 });
    const cloud = visuals.addPointCloud('cloud');
    visuals.addCoordinateFrame('frame');
    cloud.setCategory(3);
    expect(visuals.get('ball')).toBe(ball);
    expect(visuals.list(3)).toEqual([ball, cloud]);
    expect([visuals.remove('ball'), visuals.remove('ball')]).toEqual([true, false]);
    expect([visuals.get('ball'), ball.root.parent]).toEqual([undefined, null]);
    expect(visuals.list()).toHaveLength(2);
  });

  it('share a geometry, which is freed with its last user', () => {
    const visuals = new Visuals();
    const [a, b] = ['a', 'b'].map((name, i) => drawn(visuals.addVisualSphere(name, 1 + i))[0]);
    expect(a.geometry).toBe(b.geometry);
    const freed = vi.spyOn(a.geometry, 'dispose');
    visuals.remove('a');
    expect(freed).not.toHaveBeenCalled();
    visuals.remove('b');
    expect(freed).toHaveBeenCalledOnce();
  });

  it('come from a mesh file, at scale 1 unless told', async () => {
    const [visuals, files] = [new Visuals(), new MemoryFiles()];
    files.add('a.obj', new TextEncoder().encode('v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3'));
    expect(boundsOf(await visuals.loadVisualMesh('a', 'a.obj', files))).toEqual([0, 0, 0, 1, 2, 3]);
    const mirrored = await visuals.loadVisualMesh('b', 'a.obj', files, { scale: [-2, 1, 1] });
    expect(boundsOf(mirrored)).toEqual([-2, 0, 0, 0, 2, 3]);
    await expect(visuals.loadVisualMesh('c', 'c.obj', files)).rejects.toThrow(/c\.obj/);
  });

  it('come from vertex arrays, whose buffers are kept while their lengths are', () => {
    const mesh = new Visuals().addVisualCustomMesh('mesh', { positions: TRIANGLE });
    const buffer = () => drawn(mesh)[0].geometry.attributes.position;
    const first = buffer();
    mesh.updateMesh({ positions: TRIANGLE.map((value) => 2 * value) });
    expect(boundsOf(mesh)).toEqual([0, 0, 0, 2, 4, 0]);
    expect(buffer()).toBe(first);
    mesh.updateMesh({ positions: [...TRIANGLE, 0, 0, 5], indices: [0, 1, 2, 0, 1, 3] });
    expect(boundsOf(mesh)).toEqual([0, 0, 0, 1, 2, 5]);
  });

  it('are simply painted with metallic 0 and roughness 0.8', () => {
    const box = new Visuals().addVisualBox('box', 1, 1, 1);
    box.setMaterial({ type: 'PBR', metallic: 1, roughness: 0.1 });
    box.setMaterial({ type: 'SIMPLE_COLOR' });
    expect(drawn(box)[0].material).toMatchObject({ metalness: 0, roughness: 0.8 });
  });
});

it('only what is detectable is on the layer that sensors see', () => {
  const visuals = new Visuals();
  const items = [
    visuals.addVisualBox('box', 1, 1, 1),
    visuals.addInstancedVisuals('boxes', 'BOX', [1, 1, 1]),
    visuals.addPointCloud('cloud'),
  ];
  visuals.addCoordinateFrame('frame');
  visuals.addCameraFrustum('frustum');
  const seen = () => drawn(visuals).filter(({ layers }) => layers.test(new Layers())).length;
  expect(seen()).toBe(0);
  for (const item of items) item.setDetectable(true);
  expect(seen()).toBe(3);
});

it('every change to the picture is announced, and nothing else is', () => {
  const [visuals, listener] = [new Visuals(), vi.fn()];
  const box = visuals.addVisualBox('box', 1, 1, 1);
  const boxes = visuals.addInstancedVisuals('boxes', 'BOX', [1, 1, 1]);
  const cloud = visuals.addPointCloud('cloud');
  const frame = visuals.addCoordinateFrame('frame');
  visuals.onChange(listener);
  const announces = (change) => (listener.mockClear(), change(), listener.mock.calls.length > 0);
  const changes = [
    () => box.setPosition([1, 0, 0]),
    () => box.setOrientation(QUARTER_TURN_ABOUT_Y),
    () => box.setSize([1, 2, 3]),
    () => box.setAlpha(0.5),
    () => box.enable(false),
    () => boxes.addInstance(),
    () => boxes.setColors([1, 0, 0], [0, 1, 0]),
    () => boxes.clearInstances(),
    () => cloud.updatePointBuffer(),
    () => cloud.setPointSize(2),
    () => frame.setAxisLength(2),
    () => visuals.remove('frame'),
  ];
  expect(changes.filter((change) => !announces(change))).toEqual([]);
  const others = [() => box.enable(false), () => cloud.resize(5), () => visuals.remove('none')];
  expect(others.filter(announces)).toEqual([]);
});

describe('instanced visuals', () => {
  it('scale the shared size along their own axes, then turn and move it', () => {
    const boxes = new Visuals().addInstancedVisuals('boxes', 'BOX', [2, 4, 6]);
    boxes.addInstance({
      position: [10, 0, 0],
      orientation: QUARTER_TURN_ABOUT_Y,
      scale: [1, 1, 2],
    });
    expect(boundsOf(boxes)).toEqual([4, -2, -1, 16, 2, 1]);
    boxes.setInstance(0, { position: [0, 0, 0] });
    expect(boundsOf(boxes)).toEqual([-6, -2, -1, 6, 2, 1]);
  });

  it('keep their values through any adding, resizing and clearing', () => {
    const step = fc.oneof(fc.constantFrom('add', 'add', 'add', 'clear'), fc.nat(40));
    const check = (steps) => {
      const boxes = new Visuals().addInstancedVisuals('boxes', 'BOX', [1, 1, 1]);
      let xs = [];
      for (const [i, what] of steps.entries()) {
        if (what === 'add') expect(boxes.addInstance({ position: [i, 0, 0] })).toBe(xs.push(i) - 1);
        else if (what === 'clear') boxes.clearInstances();
        else boxes.resize(what);
        if (what !== 'add') xs = Array.from({ length: Number(what) || 0 }, (_, k) => xs[k] ?? 0);
      }
      expect(boxes.count()).toBe(xs.length);
      expect(xs.map((_, i) => boxes.getInstance(i).position[0])).toEqual(xs);
      expect(xs.map((_, i) => drawn(boxes)[0].instanceMatrix.array[16 * i + 12])).toEqual(xs);
    };
    fc.assert(fc.property(fc.array(step, { maxLength: 30 }), check), { seed: 1, numRuns: 50 });
  });

  it('start unturned, unscaled and in the first colour', () => {
    const boxes = new Visuals().addInstancedVisuals('boxes', 'BOX', [1, 1, 1]);
    boxes.resize(1);
    const { orientation, scale, colorWeight } = boxes.getInstance(0);
    expect([...orientation, ...scale, colorWeight]).toEqual([1, 0, 0, 0, 1, 1, 1, 0]);
  });
});

it('a point cloud leaves out what is not finite, and keeps its buffers for a smaller cloud', () => {
  const cloud = new Visuals().addPointCloud('cloud');
  const { geometry } = drawn(cloud)[0];
  cloud.setPoints([NaN, 0, 0, 1, 2, 3, 0, Infinity, 0], new Uint8Array(12).fill(51));
  const { position, color } = geometry.attributes;
  expect(geometry.drawRange.count).toBe(1);
  expect([...position.array.slice(0, 3), color.array[0]]).toEqual([1, 2, 3, 51]);
  cloud.setPoints([4, 5, 6]);
  expect(geometry.attributes.position).toBe(position);
  expect([position.array[0], color.array[0]]).toEqual([4, 255]);
});

it('a frustum outlines a perspective or an orthographic camera', () => {
  const frustum = new Visuals().addCameraFrustum('frustum');
  const camera = new PerspectiveCamera(90, 2, 1, 10);
  camera.position.set(0, 0, 10);
  frustum.updateFromCamera(camera);
  expect(boundsOf(frustum)).toEqual([-20, -10, 0, 20, 10, 9]);
  frustum.updateFromCamera(camera, 3);
  expect(boundsOf(frustum)).toEqual([-6, -3, 7, 6, 3, 9]);
  frustum.updateFromCamera(new OrthographicCamera(-1, 1, 2, -2, 1, 5));
  expect(boundsOf(frustum)).toEqual([-1, -2, -5, 1, 2, -1]);
});

it('a frustum outlines a depth camera, which looks along x', async () => {
  const { world } = await emptyWorld();
  const lens = { width: 40, height: 20, near: 1, far: 4, origin: { position: [0, 0, 10] } };
  const frustum = new Visuals().addCameraFrustum('frustum');
  frustum.updateFromSensor(addTripod(world).addSensor('head', { type: 'depth', ...lens }));
  expect(boundsOf(frustum)).toEqual([1, -4, 8, 4, 4, 12]);
});

it("a cloud shows the engine's scan where it was taken", async () => {
  const { world, run } = await emptyWorld();
  world.addGround();
  const origin = { position: [5, 0, 1], orientation: [0, 1, 0, 0] };
  const ring = { yawSamples: 4, pitchSamples: 1, minPitch: Math.PI / 4, maxPitch: Math.PI / 4 };
  const lidar = addTripod(world).addSensor('head', { type: 'spinning_lidar', origin, ...ring });
  run(0.1);
  const cloud = new Visuals().addPointCloud('scan');
  cloud.showScan(lidar, [1, 0, 0]);
  cloud.root.updateMatrixWorld();
  const { min, max } = new Box3()
    .setFromArray(cloud.positions)
    .applyMatrix4(cloud.root.matrixWorld);
  expect(round([...min, ...max])).toEqual([4, -1, 0, 6, 1, 0]);
  expect([...cloud.colors.slice(-4)]).toEqual([1, 0, 0, 1]);
});

it.each([
  [(v) => v.addVisualSphere('box', 1), /already a visual named "box"/],
  [(v) => v.addVisualSphere(1), /name must be text/],
  [(v) => v.addVisualSphere('a', -1), /sphere's radius must be above zero, not -1/],
  [(v) => v.addVisualSphere('a', 1, [1, 0, 0]), /options object, such as \{ color/],
  [
    (v) => v.addVisualSphere('a', 1, { colour: [1, 0, 0] }),
    /one of .*color.*not the text "colour"/,
  ],
  [(v) => v.addVisualSphere('a', 1, { color: [255, 0, 0] }), /color\[0\] must be from 0 to 1/],
  [(v) => v.get('box').setSize([1, 1]), /box's size \(x, y, z\) must have 3 entries, not 2/],
  [(v) => v.get('box').setOrientation([0, 0, 0, 0]), /not a rotation/],
  [(v) => v.get('box').setMaterial({ type: 'GLASS' }), /SIMPLE_COLOR, TEXTURED, PBR/],
  [(v) => v.get('box').setMaterial({ type: 'SIMPLE_COLOR', metallic: 1 }), /has no metallic/],
  [(v) => v.get('box').setMaterial({ type: 'TEXTURED' }), /needs a baseColorMap/],
  [(v) => v.get('box').setMaterial({ type: 'PBR', normalMap: 'a.png' }), /must be a loaded image/],
  [(v) => v.addVisualMesh('a', 'a.obj'), /loadMesh/],
  [(v) => v.addVisualCustomMesh('a', { positions: [[0, 0, 0]] }), /one flat array/],
  [(v) => v.addVisualCustomMesh('a', { positions: TRIANGLE, indices: [0, 1, 3] }), /indices\[2\]/],
  [(v) => v.addVisualCustomMesh('a', { positions: TRIANGLE, uvs: [0, 0] }), /uvs must have 6/],
  [(v) => v.addInstancedVisuals('a', 'cube', [1]), /shape must be one of SPHERE, BOX/],
  [(v) => v.addInstancedVisuals('a', 'MESH', [1, 1, 1]), /loadMesh/],
  [(v) => v.get('boxes').getInstance(0), /"boxes" has no instances/],
  [(v) => v.get('boxes').addInstance({ colorWeight: 2 }), /colorWeight must be from 0 to 1/],
  [(v) => v.get('boxes').resize(1e9), /from 0 to 1048576/],
  [(v) => v.get('cloud').setPoints([1, 2]), /multiple of 3 entries, not 2/],
  [(v) => v.get('cloud').setPoints([1, 2, 3], [1, 1, 1]), /must have 4 entries, not 3/],
])('bad arguments are refused, and change nothing (%#)', (call, message) => {
  const visuals = new Visuals();
  const box = visuals.addVisualBox('box', 2, 2, 2);
  const boxes = visuals.addInstancedVisuals('boxes', 'BOX', [1, 1, 1]);
  const cloud = visuals.addPointCloud('cloud');
  expect(() => call(visuals)).toThrow(message);
  expect([visuals.list().length, boxes.count(), cloud.count()]).toEqual([3, 0, 0]);
  expect(boundsOf(box)).toEqual([-1, -1, -1, 1, 1, 1]);
});

it("a cloud's box, which the camera frames, holds only the points that it has now", () => {
  const cloud = new Visuals().addPointCloud('cloud');
  const box = () => new Box3().setFromObject(cloud.root);
  expect(box().isEmpty()).toBe(true);
  cloud.setPoints([5, 5, 5, 6, 7, 8, 90, 90, 90]);
  expect([...box().min, ...box().max]).toEqual([5, 5, 5, 90, 90, 90]);
  cloud.setPoints([-5, 5, 5, NaN, 0, 0]);
  expect([...box().min, ...box().max]).toEqual([-5, 5, 5, -5, 5, 5]);
});

it('a visual takes a colour by name, as a style does', () => {
  const ball = new Visuals().addVisualSphere('ball', 1, { color: '#ff0000' });
  expect([...ball.getColor()]).toEqual([1, 0, 0, 1]);
  expect(() => ball.setColor('redd')).toThrow("a colour's name");
});
