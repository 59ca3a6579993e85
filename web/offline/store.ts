import { create } from 'zustand';

export interface OfflineState {
  /** Why this page can keep no copy. */
  barred?: 'insecure' | 'unsupported' | 'development';
  /** Whether the studio would open, whole, with no network. */
  ready: boolean;
  /** Whether a newer release is whole, and waits for consent. */
  update: boolean;
  /** Of the first copy or of an update. It is `paused` while a robot needs the link. */
  download?: { share: number; bytes: number; paused: boolean };
  /** Why the last attempt failed. */
  fault?: string;
  /** The browser's own offer, where it makes one. */
  install?: () => Promise<unknown>;
}

export const useOffline = create<OfflineState>(() => ({ ready: false, update: false }));

export function summarize({ barred, ready, update, download, fault }: OfflineState): string {
  if (barred) return 'Not available offline';
  if (update) return 'Update ready';
  if (ready) return 'Ready offline';
  if (fault || !download || download.paused) return 'Not yet ready offline';
  return `Saving for offline use: ${Math.floor(100 * download.share)} %`;
}
