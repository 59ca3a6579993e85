// The viewer in a page, under a mouse, keys and fingers.
import { expect } from '@playwright/test';
import { near, test } from './viewer-kit.ts';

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
