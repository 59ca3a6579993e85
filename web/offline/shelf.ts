// The copies of the site that this browser keeps. A page and a service worker of different releases
// share them, so this layout may only grow.

/** One build of the site. */
export interface Release {
  id: string;
  /** The page's script, by which a page knows its own release. */
  entry: string;
  /** `revision` is the start of a SHA-256, in hex. */
  files: { path: string; revision: string; bytes: number }[];
}

export type SiteFile = Release['files'][number];

export const PAGE = 'index.html';
/** The build names these after their contents. */
export const isHashed = (path: string): boolean => path.startsWith('assets/');

const CHOSEN = '?chosen';
const RECORD = '?release=';

/** A file is kept once, however many releases have it. */
export class Shelf {
  /** The site's folder. */
  readonly base: string;
  readonly #name: string;

  constructor(base: string) {
    this.base = base;
    this.#name = `sultana 1 ${base}`;
  }

  /** Where it is fetched from, and kept under. */
  addressOf({ path, revision }: SiteFile): string {
    return new URL(isHashed(path) ? path : `${path}?revision=${revision}`, this.base).href;
  }

  match(address: string): Promise<Response | undefined> {
    return caches.match(address, { cacheName: this.#name, ignoreVary: true });
  }

  async put(address: string, response: Response): Promise<void> {
    await (await caches.open(this.#name)).put(address, response);
  }

  /** The release that a page opens as. */
  chosen(): Promise<Release | undefined> {
    return this.#read(this.base + CHOSEN);
  }

  /** It must be whole. */
  async choose(release: Release): Promise<void> {
    await this.put(this.base + RECORD + release.id, new Response(JSON.stringify(release)));
    await this.put(this.base + CHOSEN, new Response(JSON.stringify(release)));
  }

  async lacking({ files }: Release): Promise<SiteFile[]> {
    const kept = new Set(await this.#addresses());
    return files.filter((file) => !kept.has(this.addressOf(file)));
  }

  /** Keeps the chosen release, the newest, and those that have one of these entries. */
  async tidy(newest: Release, openEntries: readonly string[]): Promise<void> {
    const addresses = await this.#addresses();
    const records = addresses.filter((address) => address.startsWith(this.base + RECORD));
    const recorded = await Promise.all(records.map((address) => this.#read(address)));
    const open = recorded.filter((release) => release && openEntries.includes(release.entry));
    const wanted = new Set([this.base + CHOSEN]);
    for (const release of [newest, await this.chosen(), ...open]) {
      if (!release) continue;
      wanted.add(this.base + RECORD + release.id);
      for (const file of release.files) wanted.add(this.addressOf(file));
    }
    const cache = await caches.open(this.#name);
    for (const address of addresses) if (!wanted.has(address)) await cache.delete(address);
  }

  /** The kept answer to a GET. Whatever is no file of the site has none, such as a robot's own routes. */
  async answer(url: string, isNavigation: boolean): Promise<Response | undefined> {
    const [address, query] = url.split('#', 1)[0].split('?');
    if (!address.startsWith(this.base)) return undefined;
    const path = address.slice(this.base.length) || PAGE;
    // A query on anything but the page is a download for this shelf.
    if (isNavigation ? path !== PAGE : query !== undefined) return undefined;
    // Of any release, so that an old tab finds its own.
    if (isHashed(path)) return this.match(address);
    const file = (await this.chosen())?.files.find((one) => one.path === path);
    return file && this.match(this.addressOf(file));
  }

  async #addresses(): Promise<string[]> {
    return (await (await caches.open(this.#name)).keys()).map(({ url }) => url);
  }

  async #read(address: string): Promise<Release | undefined> {
    return (await this.match(address))?.json() as Promise<Release> | undefined;
  }
}
