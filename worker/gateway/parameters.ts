import { formatCount } from '../formats/limits.ts';
import { quote } from '../formats/problem.ts';
import { DEFAULT_TIMEOUT_MS } from '../network/client.ts';
import { toError } from '../network/errors.ts';
import type { ParameterClient } from '../network/parameter-client.ts';
import {
  isList,
  type ParameterDescription,
  type ParameterScalar,
  type ParameterValue,
} from '../parameters/value.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import type { Request } from './request.ts';

/** The robot's parameters as one client sees them: each by its path, with a leading slash. */
export class Parameters {
  readonly #socket: ClientSocket;
  readonly #client: ParameterClient;
  readonly #watched = new Set<string>();
  /** What the client has yet to hear of. Only each one's last value waits for a slow client. */
  readonly #changed = new Map<string, ParameterDescription>();
  #isWatching = false;
  #pending = 0;

  constructor(socket: ClientSocket, client: ParameterClient) {
    this.#socket = socket;
    this.#client = client;
    socket.room.add(() => this.#flush());
  }

  async get(names: string[], id?: string): Promise<void> {
    const found = await this.#counted(() => this.#read(names.map(pathOf)));
    this.#socket.tell('parameterValues', { parameters: found.map(toFoxglove), id });
  }

  /** The answer has the values as they then are, so that a refused one springs back. */
  async set(request: Request, sentMs: number): Promise<void> {
    const given = request.objects('parameters');
    const names = given.map((parameter) => parameter.text('name'));
    const id = request.optionalText('id');
    try {
      if (performance.now() - sentMs > DEFAULT_TIMEOUT_MS)
        throw new Error('No parameter was set: the request may have been on its way for too long.');
      const values = given.map((one, i) => [pathOf(names[i]), fromFoxglove(one)] as const);
      await this.#counted(() => this.#client.set(Object.fromEntries(values)));
    } catch (error) {
      this.#socket.complain(toError(error).message);
    }
    if (id === undefined) return;
    if (names.length > 0) await this.get(names, id);
    else this.#socket.tell('parameterValues', { parameters: [], id });
  }

  /** No names means all that there are now. */
  async watch(names: string[]): Promise<void> {
    const paths =
      names.length > 0
        ? names.map(pathOf)
        : (await this.#counted(() => this.#read([]))).map(({ path }) => path);
    const { watchedParameters: most } = GATEWAY_LIMITS;
    for (const path of paths) {
      if (this.#watched.size >= most)
        throw new RangeError(`A client may follow at most ${formatCount(most)} parameters.`);
      if (path.length <= GATEWAY_LIMITS.parameterNameCharacters) this.#watched.add(path);
    }
    if (this.#isWatching) return;
    this.#isWatching = true;
    let known = new Set<ParameterDescription>();
    this.#client.watch((all) => {
      for (const parameter of all)
        if (!known.has(parameter) && this.#watched.has(parameter.path))
          this.#changed.set(parameter.path, parameter);
      known = new Set(all);
      this.#flush();
    });
  }

  unwatch(names: string[]): void {
    for (const path of names.length > 0 ? names.map(pathOf) : this.#watched) {
      this.#watched.delete(path);
      this.#changed.delete(path);
    }
  }

  close(): void {
    this.#client.close();
  }

  async #read(paths: string[]): Promise<ParameterDescription[]> {
    if (!this.#client.isAvailable()) return [];
    const wanted = new Set(paths);
    return (await this.#client.get()).filter(({ path }) => wanted.size === 0 || wanted.has(path));
  }

  async #counted<T>(work: () => Promise<T>): Promise<T> {
    if (this.#pending >= GATEWAY_LIMITS.requests)
      throw new Error('Too many requests for parameters are waiting.');
    this.#pending++;
    return work().finally(() => this.#pending--);
  }

  #flush(): void {
    if (this.#changed.size === 0 || !this.#socket.hasRoom) return;
    const parameters = Array.from(this.#changed.values(), toFoxglove);
    this.#changed.clear();
    this.#socket.tell('parameterValues', { parameters });
  }
}

function pathOf(name: string): string {
  return name.replace(/^\/+/, '');
}

/** JSON has no number for these, so they go as text. */
function toJsonScalar(value: ParameterScalar): boolean | number | string {
  const isExotic = typeof value === 'number' && !Number.isFinite(value);
  return typeof value === 'bigint' || isExotic ? String(value) : value;
}

function toFoxglove({ path, dtype, value }: ParameterDescription): object {
  const json = isList(value) ? value.map(toJsonScalar) : toJsonScalar(value);
  const isReal = dtype.includes('double') && [json].flat().every(Number.isFinite);
  const type = isReal ? (isList(value) ? 'float64_array' : 'float64') : undefined;
  return { name: `/${path}`, value: json, type };
}

function fromFoxglove(parameter: Request): ParameterValue {
  const [name, value] = [quote(parameter.text('name')), parameter.value('value')];
  if (value === undefined || value === null) throw new TypeError(`${name} cannot be unset.`);
  if (parameter.optionalText('type') === 'byte_array')
    return Array.from(atob(parameter.text('value')), (byte) => byte.charCodeAt(0));
  if (isScalar(value) || (Array.isArray(value) && value.every(isScalar))) return value;
  throw new TypeError(`${name} takes a number, true, false, text or a list of them.`);
}

function isScalar(value: unknown): value is boolean | number | string {
  return ['boolean', 'number', 'string'].includes(typeof value);
}
