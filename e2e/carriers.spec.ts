import { expect, type Page } from '@playwright/test';
import { QUIET } from '../scripts/chromium.ts';
import { test } from './robot-process.ts';

// On a machine with no interface but loopback, Chromium needs these to use WebRTC at all.
const LOOPBACK = [
  '--allow-loopback-in-peer-connection',
  '--disable-features=WebRtcHideLocalIpsWithMdns',
];
test.use({
  launchOptions: { executablePath: process.env.SULTANA_CHROMIUM, args: [...QUIET, ...LOOPBACK] },
});

/** Keeps the page's peer connections, and the last statistics that the link's worker sent it. */
function spy(): void {
  const seen = { connections: [] as RTCPeerConnection[], carriers: [] as unknown[] };
  Object.assign(globalThis, {
    seen,
    RTCPeerConnection: class extends RTCPeerConnection {
      constructor(settings: RTCConfiguration) {
        super(settings);
        seen.connections.push(this);
      }
    },
    MessageChannel: class extends MessageChannel {
      constructor() {
        super();
        this.port1.addEventListener('message', ({ data }) => {
          if (data?.op === 'figures') seen.carriers = data.stats.carriers;
        });
      }
    },
  });
}

declare const seen: {
  connections: RTCPeerConnection[];
  carriers: { name: string; inUse: boolean; inward?: { inUse: boolean } }[];
};

const carriersInUse = (page: Page) =>
  page.evaluate(() => ({
    out: seen.carriers.find(({ inUse }) => inUse)?.name,
    in: seen.carriers.find(({ inward }) => inward?.inUse)?.name,
  }));

test('the studio uses WebRTC, and carries on with its socket when that is cut', async ({
  studio,
  robot,
  page,
}) => {
  await page.addInitScript(spy);
  await Promise.all([studio.visit(), robot.start()]);
  expect(page.workers().filter((worker) => worker.url().includes('link'))).toEqual([]);
  await robot.connect(studio);
  const state = studio.labelled('Robot state');
  await expect(state).toHaveText('Motors enabled');
  await expect.poll(() => carriersInUse(page)).toEqual({ out: 'data channel', in: 'RTP' });
  const servers = await page.evaluate(() => seen.connections[0].getConfiguration().iceServers);
  expect(servers).toEqual([]);

  await page.evaluate(() => {
    Object.assign(globalThis, { RTCPeerConnection: undefined });
    for (const connection of seen.connections) connection.close();
  });
  await studio.button('Stand up').click();
  await expect(state).toHaveText('In control');
  await expect.poll(() => carriersInUse(page)).toEqual({ out: 'socket', in: 'socket' });
});
