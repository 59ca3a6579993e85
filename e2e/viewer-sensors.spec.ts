// The viewer's readings against the engine's, whose own tests hold them to closed forms.
import { expect } from '@playwright/test';
import { test } from './viewer-page.ts';

/** Its housing encloses the sensors, and its mast stands in their view. */
const ROBOT = `<robot name="rover"><link name="world"/><link name="head">
  ${['visual', 'collision']
    .map(
      (
        tag,
      ) => `<${tag}><origin xyz="0 0 1.3"/><geometry><box size="0.5 0.5 0.5"/></geometry></${tag}>
      <${tag}><origin xyz="0.8 -0.5 1"/><geometry><box size="0.1 0.1 1"/></geometry></${tag}>`,
    )
    .join('')}
  </link><joint name="mount" type="fixed"><parent link="world"/><child link="head"/></joint></robot>`;

test("a viewer's sensors see what the engine's do", async ({ page }) => {
  const scene = await page.evaluateHandle(async (urdf) => {
    const world = await sultana.World.create();
    world.setTimeStep(0.01);
    world.addGround();
    const hills = Array.from(
      { length: 400 },
      (_, i) => 0.3 + 0.25 * Math.sin(i) * Math.cos(i / 30),
    );
    world.addHeightMap(20, 20, 4, 4, 4.5, -2, hills);
    const bodies = [
      [world.addBox(0.6, 0.6, 0.6, 1), [2.2, 0.9, 0.7]],
      [world.addSphere(0.3, 1), [2, -0.2, 0.3]],
      [world.addCylinder(0.2, 0.8, 1), [3, 0.3, 0.8]],
      [world.addCapsule(0.15, 0.6, 1), [2.6, -0.9, 1.1]],
      [world.addBox(0.2, 5, 4, 1), [-3, 0, 1]],
      [world.addBox(2, 2, 0.1, 1), [0, 0.5, 3]],
    ] as const;
    for (const [body, position] of bodies) {
      body.setBodyType('STATIC');
      body.setPosition(position);
      body.setOrientation([1, 0.1, 0.05, 0.2]);
    }
    const [[box]] = bodies;
    box.setAppearance('red');

    const robot = world.addArticulatedSystem(urdf);
    const origin = { position: [0, 0, 1.3], orientation: [1, 0.08, 0.17, -0.05] };
    const lens = { origin, width: 160, height: 120, horizontalFov: 1.4, updateRate: 10 };
    const spin = { origin, yawSamples: 256, pitchSamples: 32, minPitch: -1.4, maxPitch: 1.4 };
    const viewer = new sultana.Viewer({ world, width: 160, height: 120 });
    const run = (steps: number): void => {
      for (let i = 0; i < steps; i++) world.integrate();
    };
    /** Of the pixels: within 1 cm, or NaN in both. */
    const agreement = (a: Float32Array, b: Float32Array): number =>
      a.filter((depth, i) => Math.abs(depth - b[i]) < 0.01 || (isNaN(depth) && isNaN(b[i])))
        .length / a.length;
    /** Two alike, of which the second is the viewer's. */
    function twins<Sensor extends { setMeasurementSource(source: 'viewer'): void }>(
      add: (name: string) => Sensor,
    ): Sensor[] {
      for (const sensor of robot.getSensors()) robot.removeSensor(sensor);
      const pair = [add('engine'), add('viewer')];
      pair[1].setMeasurementSource('viewer');
      return pair;
    }
    return { world, robot, box, viewer, lens, spin, run, agreement, twins };
  }, ROBOT);

  await test.step('depth is within 1 cm on 99% of pixels, noise and all', async () => {
    const seen = await scene.evaluate(({ robot, viewer, lens, run, agreement, twins }) =>
      [
        {},
        { near: 2, far: 4, seed: 1, noise: { type: 'gaussian', mean: 0, stddev: 0.1 } as const },
      ].map((settings) => {
        const [engine, gpu] = twins((name) =>
          robot.addSensor('head', { type: 'depth', name, ...lens, ...settings }),
        );
        run(9);
        viewer.update();
        const early = gpu.getUpdateTimeStamp();
        run(1);
        viewer.update();
        const depths = engine.getDepthArray();
        return {
          early,
          late: gpu.getUpdateTimeStamp() - engine.getUpdateTimeStamp(),
          hits: depths.filter(Number.isFinite).length / depths.length,
          agreed: agreement(depths, gpu.getDepthArray()),
        };
      }),
    );
    for (const { early, late, hits, agreed } of seen) {
      expect([early, late]).toEqual([-1, 0]);
      expect(hits).toBeGreaterThan(0.25);
      expect(hits).toBeLessThan(0.95);
      expect(agreed).toBeGreaterThan(0.99);
    }
  });

  await test.step('a red box is on the correct side, and picking returns it', async () => {
    const seen = await scene.evaluate(({ robot, box, viewer, lens, run, twins }) => {
      const [engine, gpu] = twins((name) =>
        robot.addSensor('head', { type: 'rgb', name, ...lens }),
      );
      run(10);
      viewer.update();
      /** The middle of what is strong in one channel alone. */
      function middle(pixels: Uint8Array, channel: number): number[] {
        const spots = Array.from({ length: pixels.length / 4 }, (_, i) => i).filter(
          (i) =>
            pixels[4 * i + channel] >
            60 + 2 * Math.max(pixels[4 * i + 1], pixels[4 * i + 2 - channel]),
        );
        const mean = (of: (i: number) => number): number =>
          spots.reduce((sum, i) => sum + of(i), 0) / spots.length;
        return [mean((i) => i % lens.width), mean((i) => Math.floor(i / lens.width))];
      }
      const into = new Uint8Array(4 * lens.width * lens.height);
      viewer.sensors.readImage(gpu, { into });
      const middles = {
        engine: middle(engine.getImageBuffer(), 2),
        bgra: middle(gpu.getImageBuffer(), 2),
        rgba: middle(into, 0),
        unflipped: middle(viewer.sensors.readImage(gpu, { flipVertical: false }), 0),
      };
      viewer.lookAt([1, 0, 1.3], [3, 0, 0.7]);
      viewer.update();
      const [x, y] = middle(viewer.readPixels(), 0);
      return { ...middles, x, picked: viewer.pick(x, y)?.object === box };
    });
    // The box is at +y, which is to the left.
    expect(seen.bgra[0]).toBeLessThan(60);
    for (const axis of [0, 1])
      expect(Math.abs(seen.bgra[axis] - seen.engine[axis])).toBeLessThan(1);
    expect(seen.rgba).toEqual(seen.bgra);
    expect(seen.unflipped[1]).toBeCloseTo(119 - seen.rgba[1], 6);
    expect(seen.x).toBeLessThan(80);
    expect(seen.picked).toBe(true);
  });

  await test.step('only detectable visuals are seen, and no overlays', async () => {
    const seen = await scene.evaluate(({ robot, viewer, lens }) => {
      const level = { ...lens, width: 33, height: 33, origin: { position: [0, 0, 6] } };
      const depth = robot.addSensor('head', { type: 'depth', name: 'high depth', ...level });
      const color = robot.addSensor('head', { type: 'rgb', name: 'high color', ...level });
      const { visuals, sensors } = viewer;
      const centre = 16 * 33 + 16;
      const bare = sensors.readImage(color).join();
      const look = (): string =>
        `${sensors.readDepth(depth)[centre].toFixed(3)} ${sensors.readImage(color).join() === bare}`;

      const wall = visuals.addVisualBox('wall', 2, 2, 2, {
        position: [5, 0, 6.8],
        color: [0, 1, 0],
      });
      const boxes = visuals.addInstancedVisuals('boxes', 'BOX', [1, 1, 1]);
      boxes.addInstance({ position: [3.5, 0, 6] });
      const cloud = visuals.addPointCloud('cloud');
      cloud.setPoints([2, 0, 6], [0, 0, 1, 1]);
      visuals.addCoordinateFrame('frame').setPoses([{ position: [1, 0, 6] }]);
      visuals.addCameraFrustum('frustum').updateFromSensor(depth, 1);
      const looks = [look()];
      wall.setDetectable(true);
      const upper = 8 * 33 + 16;
      const rows = [true, false].map(
        (flipVertical) => sensors.readDepth(depth, { flipVertical })[upper],
      );
      const isFloat = sensors.renderDepthTexture(depth).type === sultana.three.FloatType;
      for (const item of [wall, boxes, cloud]) {
        item.setDetectable(true);
        looks.push(look());
      }
      visuals.clear();
      return { looks, rows: rows.map((value) => value.toFixed(3)), isFloat };
    });
    expect(seen).toEqual({
      looks: ['NaN true', '4.000 false', '3.000 false', '2.000 false'],
      rows: ['4.000', 'NaN'],
      isFloat: true,
    });
  });

  await test.step('lidar slices agree, with or without the carrier', async () => {
    const seen = await scene.evaluate(({ robot, viewer, spin, run, twins }) => {
      const [engine, gpu] = twins((name) =>
        robot.addSensor('head', { type: 'spinning_lidar', name, ...spin, spinRate: 3, far: 12 }),
      );
      const triples = (scan: Float32Array): number[][] =>
        Array.from({ length: scan.length / 3 }, (_, i) => [...scan.subarray(3 * i, 3 * i + 3)]);
      /** The share of the rays that hit in either, on which they are within 1 cm. */
      function compare(a: Float32Array, b: Float32Array): number {
        const [first, second] = [a, b].map((scan) => {
          const rays = triples(scan).map(([x, y, z]) => {
            const column = Math.round((128 * Math.atan2(y, x)) / Math.PI) & 255;
            const row = Math.round((31 * (Math.atan2(z, Math.hypot(x, y)) + 1.4)) / 2.8);
            return [32 * column + row, Math.hypot(x, y, z)] as const;
          });
          return new Map(rays);
        });
        const rays = [...new Set([...first.keys(), ...second.keys()])];
        const near = (ray: number) => Math.abs(first.get(ray)! - second.get(ray)!) < 0.01;
        return rays.filter(near).length / rays.length;
      }
      // The fourth passes the end of a turn.
      const slices = [0, 1, 2, 3].map(() => {
        run(10);
        viewer.update();
        return {
          count: gpu.getScan().length / 3,
          agreed: compare(engine.getScan(), gpu.getScan()),
        };
      });
      const onMast = (): number =>
        triples(viewer.sensors.readScan(gpu, { fullTurn: true })).filter(
          (p) => Math.hypot(...p) < 1.2,
        ).length;
      const mast = [onMast()];
      viewer.sensors.setIgnoreCarrier(gpu, true);
      mast.push(onMast());
      return { slices, mast };
    });
    for (const { count, agreed } of seen.slices) {
      expect(count).toBeGreaterThan(800);
      expect(count).toBeLessThanOrEqual(77 * 32);
      expect(agreed).toBeGreaterThan(0.99);
    }
    expect(seen.mast[0]).toBeGreaterThan(20);
    expect(seen.mast[1]).toBe(0);
  });

  await test.step('a level scanner agrees', async () => {
    const [engine, gpu] = await scene.evaluate(({ robot, viewer, spin, run, twins }) => {
      const fan = { ...spin, fan: [-2, 2] as const, pitchSamples: 1, minPitch: 0, maxPitch: 0 };
      const pair = twins((name) =>
        robot.addSensor('head', { type: 'spinning_lidar', name, ...fan }),
      );
      run(10);
      viewer.update();
      return pair.map((lidar) => [...lidar.getScan()]);
    });
    const isShared = (at: number): boolean =>
      gpu.some(
        (x, i) => i % 3 === 0 && Math.hypot(x - engine[at], gpu[i + 1] - engine[at + 1]) < 0.01,
      );
    const hits = engine.length / 3;
    expect(hits).toBeGreaterThan(100);
    expect(engine.filter((_, at) => at % 3 === 0 && isShared(at)).length).toBeGreaterThan(
      0.97 * hits,
    );
  });

  await test.step('bad arguments are refused', async () => {
    const errors = await scene.evaluate(({ robot, viewer, lens, run }) => {
      const { sensors } = viewer;
      const camera = robot.addSensor('head', { type: 'rgb', ...lens });
      const calls = [
        () => sensors.readDepth(camera as never),
        () => sensors.readImage(camera, { into: new Uint8Array(4) }),
        () => {
          viewer.renderer.capabilities.maxTextureSize = 128;
          camera.setMeasurementSource('viewer');
          run(10);
          viewer.update();
        },
        // The engine has that camera again.
        () => viewer.update(),
        () => (robot.removeSensor(camera), sensors.render(camera)),
      ];
      return calls.map((call) => {
        try {
          call();
          return 'accepted';
        } catch (error) {
          return (error as Error).message;
        }
      });
    });
    expect(errors).toEqual([
      'This takes a sensor of type depth, not one of type rgb.',
      'into must have 76800 entries, not 4.',
      'This device draws at most 128 pixels a side, not 160 × 120.',
      'accepted',
      'The sensor "color" is not in the world that this viewer shows.',
    ]);
  });
});
