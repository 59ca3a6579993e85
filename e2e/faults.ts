// Every browser test is built on this one, and fails on an error in any page or worker of its browser.
import { test as base, type BrowserContext, expect } from '@playwright/test';

/** When a robot cannot be dialed, the studio asks its port why. */
export const isProbe = (url: string): boolean =>
  /^https?:\/\/127\.0\.0\.1:\d+\/admission$/.test(url);

/** The browser itself logs each attempt to reach a robot that a test has taken away, or that refuses. */
const isRedial = (text: string): boolean =>
  /^WebSocket connection to 'wss?:\/\/127\.0\.0\.1:/.test(text);

interface Fixtures {
  /** For a context that the test makes itself. Its own is watched already. */
  watchFaults: (context: BrowserContext) => void;
}

export const test = base.extend<Fixtures>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  watchFaults: async ({}, run) => {
    const faults: string[] = [];
    await run((context) => {
      context.on('weberror', (fault) => faults.push(fault.error().message));
      context.on('console', (message) => {
        const [text, { url }] = [message.text(), message.location()];
        if (message.type() === 'error' && !isRedial(text) && !isProbe(url))
          faults.push(`${text} (${url})`);
      });
    });
    expect(faults).toEqual([]);
  },
  context: async ({ context, watchFaults }, run) => {
    watchFaults(context);
    await run(context);
  },
});
