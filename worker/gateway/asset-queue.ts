import { toError } from '../network/errors.ts';
import { encodeServerFrame } from '../ros/foxglove/frames.ts';
import type { Assets } from './assets.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';

const URI_CHARACTERS = 4096;

/** One client's requests for assets, which are answered in turn as it reads. */
export class AssetQueue {
  readonly #socket: ClientSocket;
  readonly #assets: Assets;
  readonly #waiting: { requestId: number; uri: string }[] = [];
  #isBusy = false;

  constructor(socket: ClientSocket, assets: Assets) {
    this.#socket = socket;
    this.#assets = assets;
    socket.room.add(() => void this.#serve());
  }

  fetch(requestId: number, uri: string): void {
    if (this.#waiting.length >= GATEWAY_LIMITS.assetRequests)
      return this.#answer(requestId, new Error('Too many requests for assets are waiting.'));
    this.#waiting.push({ requestId, uri: uri.slice(0, URI_CHARACTERS) });
    void this.#serve();
  }

  close(): void {
    this.#waiting.length = 0;
  }

  async #serve(): Promise<void> {
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.#waiting.length > 0 && this.#socket.hasRoom) {
      const { requestId, uri } = this.#waiting.shift()!;
      this.#answer(requestId, await this.#assets.fetch(uri).catch(toError));
    }
    this.#isBusy = false;
  }

  #answer(requestId: number, outcome: Uint8Array | Error): void {
    const answer =
      outcome instanceof Error
        ? { status: 1, error: outcome.message, payload: new Uint8Array() }
        : { status: 0, error: '', payload: outcome };
    this.#socket.send(encodeServerFrame({ op: 'asset', requestId, ...answer }));
  }
}
