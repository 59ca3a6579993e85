// Where each frame is in its parent over time, from /tf and /tf_static.
import { quote } from '../formats/problem.ts';
import {
  add,
  compose,
  IDENTITY,
  invert,
  normalizeQuat,
  type Pose,
  type Quat,
  scale,
  type Vec3,
} from '../math/spatial.ts';
import { isFinitePoint } from './cloud.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { frameName, type Header, readHeader } from './message.ts';

export type Xyz = Record<'x' | 'y' | 'z', number>;
export type Xyzw = Xyz & { w: number };

/** geometry_msgs/msg/TransformStamped. */
export interface TransformMessage {
  header: Header;
  child_frame_id: string;
  transform: { translation: Xyz; rotation: Xyzw };
}

export interface Placement {
  pose: Pose;
  /** The most, in seconds, by which a transform on the way missed the time that was asked for. */
  gap: number;
}

interface Sample extends Pose {
  time: number;
}

interface Edge {
  parent: string;
  fixed: boolean;
  /** Oldest first, and never none. */
  samples: Sample[];
}

/** Absent if it is no rotation. */
export function readRotation({ w, x, y, z }: Xyzw): Quat | undefined {
  const length = Math.hypot(w, x, y, z);
  return length > 1e-6 && length < 1e6 ? normalizeQuat([w, x, y, z]) : undefined;
}

/** At a steady rate, by the shorter way round. */
function slerp(a: Quat, b: Quat, t: number): Quat {
  const cosine = a.reduce((sum, part, i) => sum + part * b[i], 0);
  const angle = Math.acos(Math.min(Math.abs(cosine), 1));
  const [ofA, ofB] = [1 - t, t].map((share) => (angle < 1e-6 ? share : Math.sin(share * angle)));
  const part = (i: number): number => ofA * a[i] + (cosine < 0 ? -ofB : ofB) * b[i];
  return normalizeQuat([part(0), part(1), part(2), part(3)]);
}

function sampleAt({ fixed, samples }: Edge, time: number | undefined): Placement {
  const [oldest, newest] = [samples[0], samples[samples.length - 1]];
  if (fixed || time === undefined) return { pose: newest, gap: 0 };
  if (time >= newest.time) return { pose: newest, gap: time - newest.time };
  if (time <= oldest.time) {
    // So early a time is another clock's, or that of a map which was published long ago.
    const pose = oldest.time - time > PERCEPTION_LIMITS.transformSeconds ? newest : oldest;
    return { pose, gap: pose.time - time };
  }
  const before = samples.findLastIndex((sample) => sample.time <= time);
  const [a, b] = [samples[before], samples[before + 1]];
  const t = (time - a.time) / (b.time - a.time);
  const position = add(scale(a.position, 1 - t), scale(b.position, t));
  return { pose: { position, orientation: slerp(a.orientation, b.orientation, t) }, gap: 0 };
}

export function missingTransform(source: string, target: string): string {
  return `there is no transform from ${quote(source)} to ${quote(target)}`;
}

export class TransformTree {
  /** By child. */
  readonly #edges = new Map<string, Edge>();

  /** Returns why, if it is refused. A frame that is given another parent moves to it. */
  add(message: TransformMessage, fixed: boolean): string | undefined {
    const { frame: parent, time } = readHeader(message);
    const child = frameName(message.child_frame_id);
    const { translation, rotation } = message.transform;
    const position: Vec3 = [translation.x, translation.y, translation.z];
    const orientation = readRotation(rotation);
    const refuse = (why: string): string =>
      `the transform from ${quote(child)} to ${quote(parent)} ${why}`;
    if (!parent || !child) return refuse('lacks the name of a frame');
    if (!orientation || !isFinitePoint(...position)) return refuse('is not a finite pose');

    let edge = this.#edges.get(child);
    if (!edge && this.#edges.size >= PERCEPTION_LIMITS.frames)
      return refuse(`is beyond the limit of ${PERCEPTION_LIMITS.frames} frames`);
    if (edge?.parent !== parent || edge.fixed !== fixed || fixed) {
      if (this.#lineage(parent).includes(child)) return refuse('would close a loop');
      this.#edges.set(child, (edge = { parent, fixed, samples: [] }));
    }
    this.#append(edge.samples, { time, position, orientation });
    return undefined;
  }

  /** Whether `frame` is `other`, or one of its ancestors. */
  isAbove(frame: string, other: string): boolean {
    return this.#lineage(frameName(other)).includes(frameName(frame));
  }

  /** The furthest ancestor that it is rigidly fixed to, or itself. */
  mountOf(frame: string): string {
    return this.#lineage(frameName(frame)).find((one) => !this.#edges.get(one)?.fixed)!;
  }

  rootOf(frame: string): string {
    return this.#lineage(frameName(frame)).at(-1)!;
  }

  /**
   * The pose of `source` in `target`, or nothing if they are not joined. It never extrapolates:
   * the nearest transform stands in for one at `time`, and the newest if there is no time.
   */
  lookup(target: string, source: string, time?: number): Placement | undefined {
    const [up, down] = [source, target].map((frame) => this.#lineage(frameName(frame)));
    if (up.at(-1) !== down.at(-1)) return undefined;
    // What they share plays no part, however old it is.
    while (up.length > 0 && up.at(-1) === down.at(-1)) [up, down].forEach((path) => path.pop());
    let gap = 0;
    const [ofSource, ofTarget] = [up, down].map((path) =>
      path.reduce((pose, frame) => {
        const step = sampleAt(this.#edges.get(frame)!, time);
        gap = Math.max(gap, step.gap);
        return compose(step.pose, pose);
      }, IDENTITY),
    );
    return { pose: compose(invert(ofTarget), ofSource), gap };
  }

  /** How many transforms are held. */
  get size(): number {
    return [...this.#edges.values()].reduce((sum, { samples }) => sum + samples.length, 0);
  }

  #append(samples: Sample[], sample: Sample): void {
    const { transformSeconds, transformSamples, treeSamples } = PERCEPTION_LIMITS;
    // When time goes back, as at a reset, what was known of the future is void.
    while (samples.length > 0 && samples[samples.length - 1].time >= sample.time) samples.pop();
    samples.push(sample);
    const most = Math.min(transformSamples, treeSamples / this.#edges.size);
    while (samples.length > most || sample.time - samples[0].time > transformSeconds)
      samples.shift();
  }

  /** The frame, its parent, and so on up to the root. */
  #lineage(frame: string): string[] {
    const frames = [frame];
    for (let edge = this.#edges.get(frame); edge; edge = this.#edges.get(edge.parent))
      frames.push(edge.parent);
    return frames;
  }
}
