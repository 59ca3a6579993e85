// Fetches a release onto the shelf, a file at a time, so that it can be broken off and taken up again.
import { isHashed, PAGE, type Release, type Shelf, type SiteFile } from './shelf.ts';

/** They describe the transfer, and not the file. */
const TRANSFER_HEADERS = ['content-encoding', 'content-length', 'vary'];
const PARALLEL = 3;

async function isIntact(file: SiteFile, { entry }: Release, bytes: ArrayBuffer): Promise<boolean> {
  // A robot marks the page that it serves, and some hosts add to it too.
  if (file.path === PAGE) return new TextDecoder().decode(bytes).includes(entry);
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  const hex = Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.startsWith(file.revision);
}

async function keep(
  shelf: Shelf,
  release: Release,
  file: SiteFile,
  signal: AbortSignal,
): Promise<void> {
  const address = shelf.addressOf(file);
  // What the page has just loaded is in the browser's cache.
  for (const cache of [isHashed(file.path) ? 'force-cache' : 'default', 'reload'] as const) {
    const response = await fetch(address, { signal, cache, priority: 'low' });
    const bytes = await response.arrayBuffer();
    if (!response.ok || !(await isIntact(file, release, bytes))) continue;
    const headers = new Headers(response.headers);
    for (const name of TRANSFER_HEADERS) headers.delete(name);
    return shelf.put(address, new Response(bytes, { headers }));
  }
  throw new Error(`The server’s ${file.path} is missing, or is of another version.`);
}

/** `onProgress` hears the share of the release's bytes that is on the shelf. */
export async function download(
  shelf: Shelf,
  release: Release,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<void> {
  const sizeOf = (files: SiteFile[]): number => files.reduce((sum, { bytes }) => sum + bytes, 0);
  const queue = await shelf.lacking(release);
  let left = sizeOf(queue);
  const failed = new AbortController();
  signal.addEventListener('abort', () => failed.abort(), { signal: failed.signal });
  async function work(): Promise<void> {
    for (let file; (file = queue.shift());) {
      signal.throwIfAborted();
      await keep(shelf, release, file, failed.signal);
      left -= file.bytes;
      onProgress(1 - left / sizeOf(release.files));
    }
  }
  await Promise.all(Array.from({ length: PARALLEL }, work)).finally(() => failed.abort());
}
