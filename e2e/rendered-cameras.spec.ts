import { expect } from '@playwright/test';
import { write } from './files.ts';
import { test } from './studio.ts';

/** Its green sign has no collision shape, so the engine's rays miss it. It fills the picture's top left. */
const POST = `<robot name="post"><link name="world"/>
  <link name="head"><visual>
    <origin xyz="1 0.5 0.5"/><geometry><box size="0.1 1 1"/></geometry>
    <material name="sign"><color rgba="0 0.8 0.1 1"/></material>
  </visual></link>
  <joint name="mount" type="fixed"><parent link="world"/><child link="head"/><origin xyz="0 0 1"/></joint>
  <sultana><sensor name="eye" link="head" type="rgb" update_rate="10">
    <camera horizontal_fov="1"><image width="16" height="16"/><clip near="0.1" far="9"/></camera>
  </sensor></sultana>
</robot>`;

test("the page draws a simulated camera's picture, and the engine does when it cannot", async ({
  studio,
  page,
}) => {
  await studio.visit();
  await studio.drop(write('post.urdf', POST));
  await studio.expectRobot('post');
  await studio.showPanel('Cameras');
  const tile = page.getByRole('figure', { name: 'head/eye/image_raw' });
  /** Which quarters of the picture are green, in reading order. */
  const greens = (): Promise<string> =>
    tile.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const context = new OffscreenCanvas(2, 2).getContext('2d')!;
      context.drawImage(canvas, 0, 0, 2, 2);
      const { data } = context.getImageData(0, 0, 2, 2);
      return [0, 4, 8, 12].map((at) => Number(data[at + 1] > 1.5 * data[at + 2])).join('');
    });

  await expect(tile).toHaveAttribute('data-state', 'live');
  expect(await greens()).toBe('0000');
  await studio.button('Render meshes and textures').click();
  await expect.poll(greens).toBe('1000');

  // A browser under test hides no page. One that has lost its context stops drawing in the same way.
  const context = await studio.canvas.evaluateHandle((canvas: HTMLCanvasElement) =>
    canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!,
  );
  await context.evaluate((extension) => extension.loseContext());
  await expect.poll(greens).toBe('0000');
  await context.evaluate((extension) => extension.restoreContext());
  await expect.poll(greens).toBe('1000');
});
