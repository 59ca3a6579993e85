// The studio drives a ROS 2 robot through `sultana bridge`, and fails in each way that it can.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect as dial, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { expect } from '@playwright/test';
import { FoxgloveRobot } from '../testing/foxglove-robot.ts';
import { connect } from './robot-process.ts';
import { test } from './studio.ts';

/** The rule is 0.5 s, which the unit tests hold it to. A starved machine needs the rest. */
const LONGEST_MS = 5000;

/** A radio link that can hold back all that it carries, or break. */
async function radioTo(port: number) {
  const sockets = new Set<Socket>();
  const server = createServer((near) => {
    const far = dial(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('data', (bytes) => to.write(bytes));
      from.on('error', () => {}).on('close', () => sockets.delete(from) && to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    all: (deed: 'pause' | 'resume' | 'destroy') => sockets.forEach((socket) => socket[deed]()),
    close: () => server.close(),
  };
}

test('a frozen page, a cut link and a closed tab each stop a real robot for good', async ({
  studio,
  page,
}) => {
  const upstream = await FoxgloveRobot.start();
  for (const topic of ['/camera/image_raw', '/points']) upstream.removeTopic(topic);
  const options = ['--upstream', upstream.url, '--port', '0', '--no-webrtc'];
  const bridge = spawn(process.execPath, ['dist/lib/cli.js', 'bridge', ...options]);
  const [printed] = (await once(createInterface(bridge.stdout), 'line')) as [string];
  const radio = await radioTo(Number(new URL(printed).port));
  const control = studio.labelled('Control');
  const frame = page.locator('.real-frame');
  const isMoving = (): boolean => upstream.commands.at(-1)?.velocity.some(Boolean) ?? false;
  const soon = { timeout: 5000, intervals: [20] };

  const session = await page.context().newCDPSession(page);
  let isTouching = false;
  async function touch(type: `touch${'Start' | 'Move' | 'Cancel'}`, at?: { x: number; y: number }) {
    if (!at && !isTouching) return;
    isTouching = at !== undefined;
    await session.send('Input.dispatchTouchEvent', { type, touchPoints: at ? [at] : [] });
  }

  /** A starved page loses the deadman or the lease as it should, and then an operator starts again. */
  const drive = (press: () => Promise<void>): Promise<void> =>
    expect(async () => {
      await page.mouse.up();
      await touch('touchCancel');
      for (const key of ['w', 'Shift']) await page.keyboard.up(key);
      if (await studio.button('Take control').isVisible())
        await studio.button('Take control').click(soon);
      if (await studio.button('Disarm').isHidden()) {
        await studio.button('Hold to arm').hover(soon);
        await page.mouse.down();
        await expect(control).toHaveText('You have control. Armed.', soon);
        await page.mouse.up();
      }
      await expect(studio.labelled('Driving status')).toContainText('Hold Shift', soon);
      await press();
      await expect.poll(isMoving, soon).toBe(true);
    }).toPass({ timeout: 90_000 });
  const byKeys = async (): Promise<void> => {
    for (const key of ['Shift', 'w']) await page.keyboard.down(key);
  };
  const byStick = async (): Promise<void> => {
    const { x, y, width } = (await studio.labelled('Move stick').boundingBox())!;
    await touch('touchStart', { x: x + width / 2, y: y + width / 2 });
    await touch('touchMove', { x: x + width / 2, y });
  };

  /** Nothing but zeros may follow the first, through all that happens `afterwards`. */
  async function stops(failure: string, fail: () => unknown, afterwards: () => Promise<unknown>) {
    const failedMs = performance.now();
    await fail();
    await expect.poll(isMoving, { intervals: [20] }).toBe(false);
    const zero = upstream.commands.findLastIndex(({ velocity }) => velocity.some(Boolean)) + 1;
    const delayMs = upstream.commands[zero].atMs - failedMs;
    console.log(`${failure}: a zero upstream after ${delayMs.toFixed(0)} ms`);
    expect(delayMs).toBeLessThan(LONGEST_MS);
    await afterwards();
    expect(upstream.commands.slice(zero).filter(({ velocity }) => velocity.some(Boolean))).toEqual(
      [],
    );
  }

  try {
    await studio.visit();
    await connect(studio, radio.address);
    await studio.button('Take control').click();
    await studio.button('Hold to arm').click();
    await expect(control).toHaveText('You have control. Disarmed.');
    await expect(frame).toHaveAttribute('data-armed', 'false');

    await session.send('Debugger.enable');
    await drive(byKeys);
    await expect(frame).toHaveAttribute('data-armed', 'true');
    await stops(
      'Frozen page',
      () => session.send('Debugger.pause'),
      async () => {
        // Longer than the stall that a page carries on after.
        await new Promise((thaw) => setTimeout(thaw, 1000));
        await session.send('Debugger.disable');
        await expect(studio.labelled('Driving status')).not.toHaveText('Keyboard');
      },
    );

    await drive(byStick);
    const lease = page.locator('[data-part=lease]');
    await stops(
      'Touch taken by the system',
      () => touch('touchCancel'),
      () => expect(lease).toHaveAttribute('data-deadman', 'false'),
    );

    await drive(byStick);
    await stops(
      'Cut link',
      () => radio.all('pause'),
      async () => {
        await expect(page.getByText('The robot may still be moving')).toBeVisible();
        radio.all('resume');
        await expect(page.getByText('The robot may still be moving')).toBeHidden();
        radio.all('destroy');
        await expect(control).toHaveText('Nobody has control. Disarmed.');
      },
    );

    await drive(byKeys);
    await stops(
      'Closed tab',
      () => page.close(),
      async () => {
        bridge.kill();
        await once(bridge, 'exit');
      },
    );
  } finally {
    bridge.kill('SIGKILL');
    radio.close();
    await upstream.close();
  }
});
