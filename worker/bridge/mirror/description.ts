// The robot's looks, as `robot_description` and `robot_meshes`. Neither is fetched unless watched.
import { quote } from '../../formats/problem.ts';
import { toMeshSet } from '../../robot/description.ts';
import { withinMs } from '../../ros/session.ts';
import { text } from '../fields.ts';
import { Outflow } from '../outflow.ts';
import type { Parts } from '../parts.ts';
import { Fault } from '../problems.ts';
import { loadMeshes } from './meshes.ts';

const FETCH_MS = 60_000;
/** A topic that has not spoken by then may be one whose latched message the server missed. */
const TOPIC_MS = 2000;

export const DESCRIPTION_TOPICS = ['robot_description', 'robot_meshes'];

export interface DescriptionSources {
  /** Asked before the robot is. Gives nothing for a file that it does not have. */
  readAsset?: (uri: string) => Promise<Uint8Array | undefined>;
  /** Resolves when no command is in force, since a mesh or a listing could hold its zero up. */
  atRest: () => Promise<void>;
}

export class Description {
  readonly #parts: Parts;
  readonly #sources: DescriptionSources;
  readonly #text: Outflow;
  #meshes: Outflow;
  #topic?: string;
  #urdf?: string;
  /** Whether `#meshes` has all that can be had, or is getting it. */
  #loaded = false;
  #meshesWatched = false;
  #watchers = 0;
  #stopLooking?: () => void;

  constructor(parts: Parts, sources: DescriptionSources) {
    this.#parts = parts;
    this.#sources = sources;
    this.#text = new Outflow(parts.node, 'robot_description', 'std_msgs/msg/String', {
      latched: true,
      whileWatched: () => this.#want(),
    });
    this.#meshes = this.#offerMeshes();
    parts.upstream.replaced.add(() => this.#look());
  }

  /** As the description names it, if that has been read. */
  get robotName(): string | undefined {
    return /<robot\s[^<>]{0,1000}?\bname\s*=\s*["']([^"'<>]{1,200})/.exec(this.#urdf ?? '')?.[1];
  }

  setTopic(topic: string | undefined): void {
    if (topic === this.#topic) return;
    this.#topic = topic;
    this.#look();
  }

  #want(): () => void {
    if (++this.#watchers === 1) this.#look();
    return () => {
      if (--this.#watchers === 0) this.#look();
    };
  }

  #offerMeshes(): Outflow {
    return new Outflow(this.#parts.node, 'robot_meshes', 'sultana_msgs/msg/MeshSet', {
      latched: true,
      whileWatched: () => {
        this.#meshesWatched = true;
        const stop = this.#want();
        queueMicrotask(() => void this.#load());
        return () => {
          this.#meshesWatched = false;
          stop();
        };
      },
    });
  }

  #look(): void {
    const { feeds, upstream } = this.#parts;
    const { peer } = upstream;
    this.#stopLooking?.();
    this.#stopLooking = undefined;
    if (this.#watchers === 0 || !peer) return;

    let isSettled = false;
    const hear = (urdf: string): void => {
      isSettled = true;
      // Not from inside a change of demand, which this may cause again.
      queueMicrotask(() => this.#hear(urdf));
    };
    const topic = this.#topic;
    const stop = topic && feeds.watchDecoded(topic, ({ data }) => hear(text(data)));
    let timer: ReturnType<typeof setTimeout> | undefined;
    const ask = async (): Promise<void> => {
      const urdf = isSettled ? undefined : await this.#fromParameter();
      timer = undefined;
      if (isSettled) return;
      if (urdf) hear(urdf);
      else this.#parts.problems.report('description', 'robot_description', notFound(topic));
    };
    const askIn = (ms: number): unknown => (timer ??= setTimeout(() => void ask(), ms));
    askIn(topic && peer.topics.has(topic) ? TOPIC_MS : 0);
    // Its node may be among those that come up late.
    const stopAsking = upstream.changed.add(() => isSettled || askIn(TOPIC_MS));
    this.#stopLooking = () => {
      isSettled = true;
      clearTimeout(timer);
      stopAsking();
      if (stop) stop();
    };
  }

  /** Of the node that is nearest to the topic's namespace, by preference its state publisher. */
  async #fromParameter(): Promise<string | undefined> {
    await this.#sources.atRest();
    const { peer } = this.#parts.upstream;
    const all = await withinMs(FETCH_MS, undefined, async (signal) =>
      peer?.getParameters(signal),
    ).catch(() => undefined);
    const namespace = (this.#topic ?? '').replace(/[^/]*$/, '');
    const found = (all ?? []).filter(
      ({ node, name, value }) =>
        name === 'robot_description' && node.startsWith(namespace) && text(value) !== '',
    );
    const best = found.find(({ node }) => node === `${namespace || '/'}robot_state_publisher`);
    return (best ?? found.at(0))?.value as string | undefined;
  }

  #hear(urdf: string): void {
    if (this.#watchers === 0 || urdf === '') return;
    this.#parts.problems.clear('description');
    if (urdf !== this.#urdf) {
      const before = this.#urdf;
      this.#urdf = urdf;
      this.#loaded = false;
      // Or the last robot's meshes would be latched for this one.
      if (before !== undefined) {
        this.#meshes.close();
        this.#meshes = this.#offerMeshes();
      }
      this.#text.publish({ data: urdf });
    }
    void this.#load();
  }

  async #load(): Promise<void> {
    const { upstream, problems } = this.#parts;
    const [urdf, outflow, { peer }] = [this.#urdf, this.#meshes, upstream];
    if (this.#loaded || !this.#meshesWatched || urdf === undefined || !peer) return;
    this.#loaded = true;
    const { readAsset, atRest } = this.#sources;
    const read = async (uri: string): Promise<Uint8Array | undefined> =>
      (await readAsset?.(uri)) ??
      withinMs(FETCH_MS, undefined, (signal) => peer.fetchAsset(uri, signal)).catch(
        () => undefined,
      );
    problems.clear('meshes');
    try {
      const model = await loadMeshes(urdf, read, atRest);
      if (urdf !== this.#urdf) return;
      // What a lost connection cut short is fetched again over the next.
      if (upstream.peer !== peer) {
        this.#loaded = false;
        return await this.#load();
      }
      outflow.publish(toMeshSet(model));
      if (model.missing.length > 0)
        problems.report('meshes', 'robot_meshes', notHad(model.missing));
    } catch (error) {
      problems.report('meshes', 'robot_description', error);
    }
  }
}

const notFound = (topic?: string): Fault =>
  new Fault(
    `The robot's description is ${topic ? `neither on ${quote(topic)} nor` : 'not'} in a parameter, so it is not drawn.`,
    'Start robot_state_publisher, or name its topic in the profile.',
  );

const notHad = ([first, ...others]: string[]): Fault =>
  new Fault(
    `The robot did not give ${quote(first)}${others.length > 0 ? `, nor ${others.length} more of its files` : ''}.`,
    'Give "sultana bridge" --packages with a folder that holds its package. Rosbridge serves no files.',
  );
