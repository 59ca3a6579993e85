import type { Locator, Page } from '@playwright/test';
import type { Point } from './studio.ts';

export const TABLET = {
  viewport: { width: 768, height: 1024 },
  hasTouch: true,
  isMobile: true,
  colorScheme: 'light',
} as const;

type Touch = (
  type: 'touchStart' | 'touchMove' | 'touchEnd',
  ...points: Point[]
) => Promise<unknown>;

export async function fingersOn(page: Page): Promise<Touch> {
  const devTools = await page.context().newCDPSession(page);
  return (type, ...points) =>
    devTools.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: points.map((point, id) => ({ ...point, id })),
    });
}

export async function middle(element: Locator): Promise<Point> {
  const { x, y, width, height } = (await element.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}
