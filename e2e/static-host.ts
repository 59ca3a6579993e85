// Someone else's web host: the site in a folder, under a strict policy, with no other header.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

const FOLDER = '/apps/robot studio/';
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; manifest-src 'self'";
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export class StaticHost {
  /** It may be changed, as by a deployment. */
  site = 'dist/site';
  url = '';
  /** The paths asked for, within the folder. */
  readonly asked: string[] = [];
  readonly #server = createServer((request, response) => {
    const { pathname } = new URL(request.url!, this.url);
    const path = decodeURIComponent(pathname).replace(FOLDER, '') || 'index.html';
    this.asked.push(path);
    try {
      if (path.startsWith('/')) throw new Error('It is outside the folder.');
      const content = readFileSync(join(this.site, path));
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': POLICY });
      response.end(content);
    } catch {
      response.writeHead(404).end();
    }
  });

  async start(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    const { port } = this.#server.address() as AddressInfo;
    this.url = new URL(FOLDER, `http://127.0.0.1:${port}`).href;
    return this;
  }

  stop(): void {
    this.#server.close().closeAllConnections();
  }
}
