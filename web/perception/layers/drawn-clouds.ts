import type { Pose } from '../../../worker/math/spatial.ts';
import { countPoints } from '../../../worker/perception/cloud.ts';
import { paint, type Range, rangeOf, steadyRange } from '../../../worker/perception/color-map.ts';
import {
  type Coloring,
  coloringsOf,
  opaque,
  type PlacedCloud,
  valuesOf,
} from '../../../worker/perception/coloring.ts';
import { Trail } from '../../../worker/perception/trail.ts';
import { asOverlay } from '../../viewer/layers.ts';
import type { CustomMesh } from '../../viewer/visuals/custom-mesh.ts';
import { PointCloud } from '../../viewer/visuals/point-cloud.ts';
import type { Visuals } from '../../viewer/visuals/visuals.ts';
import type { Legend } from '../marks.tsx';
import type { LayerSettings } from './store.ts';

/** In metres. What was measured of a floor would otherwise flicker in and out of the floor. */
const LIFT = 0.005;

interface Drawn extends PlacedCloud {
  visual: PointCloud | CustomMesh;
}

let made = 0;

function place(visual: Drawn['visual'], { position: [x, y, z], orientation }: Pose): void {
  visual.setPosition([x, y, z + LIFT]);
  visual.setOrientation(orientation);
}

/** What one layer has in the 3D view: a draw call for each cloud that has not decayed. */
export class DrawnClouds {
  readonly #visuals: Visuals;
  readonly #trail = new Trail<Drawn>(({ visual }) => this.#retire(visual));
  /** Hidden, and kept so that the next cloud needs no new buffers. */
  #spare?: Drawn['visual'];
  #wanted?: Coloring;
  /** The newest cloud's. */
  #colorings: Coloring[] = [];
  #painted?: Coloring;
  #range?: Range;

  constructor(visuals: Visuals) {
    this.#visuals = visuals;
  }

  get colorings(): Coloring[] {
    return this.#colorings;
  }

  get coloring(): Coloring {
    return this.#colorings.find((one) => one === this.#wanted) ?? this.#colorings.at(0) ?? 'height';
  }

  get points(): number {
    return this.#trail.items.reduce((sum, { cloud }) => sum + countPoints(cloud), 0);
  }

  get legend(): Legend | undefined {
    const unit = this.coloring === 'intensity' ? '' : 'm';
    return this.#range && { range: this.#range, unit, ramp: 'rising' };
  }

  configure({ coloring, decay = 0 }: LayerSettings): void {
    this.#trail.decayMs = 1000 * decay;
    if (coloring === this.#wanted) return;
    this.#wanted = coloring;
    this.#range = undefined;
    this.#paint();
  }

  add(placed: PlacedCloud, nowMs: number): void {
    const { cloud } = placed;
    const colorings = coloringsOf(cloud);
    // An empty cloud has no fields to go by.
    if (countPoints(cloud) > 0 && colorings.join() !== this.#colorings.join()) {
      this.clear();
      this.#colorings = colorings;
      this.#range = undefined;
    }
    const name = `layer ${made++}`;
    const visual =
      this.#spare ??
      (cloud.triangles
        ? this.#visuals.addVisualCustomMesh(name, { positions: [], colors: [] })
        : this.#visuals.addPointCloud(name));
    this.#spare = undefined;
    asOverlay(visual.root).visible = true;
    this.#trail.add({ ...placed, visual }, nowMs, countPoints(cloud));
    place(visual, placed.pose);
    this.#paint();
  }

  /** The newest. */
  move(pose: Pose): void {
    const newest = this.#trail.items.at(-1);
    if (!newest || JSON.stringify(pose) === JSON.stringify(newest.pose)) return;
    place(newest.visual, (newest.pose = pose));
  }

  expire(nowMs: number): void {
    this.#trail.expire(nowMs);
  }

  clear(): void {
    this.#trail.clear();
  }

  dispose(): void {
    this.clear();
    if (this.#spare) this.#visuals.remove(this.#spare.getName());
  }

  #retire(visual: Drawn['visual']): void {
    if (this.#spare) this.#visuals.remove(this.#spare.getName());
    this.#spare = visual;
    visual.enable(false);
  }

  /** The newest, and the others too if the scale has changed, so that one legend fits all. */
  #paint(): void {
    const { coloring } = this;
    const [newest, ...older] = this.#trail.items.reverse();
    if (!newest) return;
    const before = this.#range;
    const values = coloring === 'own' ? undefined : valuesOf(newest, coloring);
    this.#range = values && steadyRange(rangeOf(values), before);
    this.#fill(newest, values);
    if (this.#range === before && this.#painted === coloring) return;
    this.#painted = coloring;
    for (const drawn of older)
      this.#fill(drawn, coloring === 'own' ? undefined : valuesOf(drawn, coloring));
  }

  #fill({ cloud, visual }: Drawn, values?: Float32Array): void {
    const { positions, triangles: indices, colors: own = new Uint8Array() } = cloud;
    const rgba = values ? paint(values, this.#range!) : opaque(own);
    if (visual instanceof PointCloud) return visual.setPoints(positions, rgba);
    const colors = positions.map((_, at) => rgba[at + Math.floor(at / 3)] / 255);
    visual.updateMesh({ positions, indices, colors });
  }
}
