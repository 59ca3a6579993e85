import type { Page } from '@playwright/test';

export interface PadInput {
  axes?: number[];
  /** The indices of the buttons that are down. */
  down?: number[];
}

/** Shows the page one standard pad in this state, or with no state unplugs it. */
export function setPad(page: Page, input?: PadInput): Promise<void> {
  return page.evaluate((state) => {
    const pad = state && {
      id: 'Test pad',
      index: 0,
      connected: true,
      axes: [0, 1, 2, 3].map((i) => state.axes?.[i] ?? 0),
      buttons: Array.from({ length: 17 }, (_, i) => ({
        pressed: state.down?.includes(i) ?? false,
      })),
    };
    navigator.getGamepads = () => [(pad ?? null) as Gamepad | null];
  }, input);
}
