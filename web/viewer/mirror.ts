import { HIDDEN, checkPaint, type Paint } from './appearance.ts';
import type { ViewSettings } from './settings.ts';
import { type Contents, EMPTY, type Motion, NO_MOTION, type SceneSource } from './source.ts';
import type { Stage, Style } from './stage.ts';
import { checkSwitch } from './visuals/arguments.ts';

/** How one viewer shows an object. What is left out stays as it was. */
export interface ObjectStyle {
  /** Null is the object's own. */
  color?: Paint | null;
  visible?: boolean;
  selectable?: boolean;
}

/** Keeps a stage showing what a source has. */
export class Mirror {
  motion: Motion = NO_MOTION;
  readonly #stage: Stage;
  readonly #styles = new Map<number, { color?: string; visible: boolean; selectable?: boolean }>();
  #source?: SceneSource;
  #shown?: Contents;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  setSource(source: SceneSource | undefined): void {
    this.#source = source;
    this.#shown = undefined;
    this.#styles.clear();
    this.#stage.highlight(undefined);
  }

  setStyle(id: number, { color, visible, selectable, ...others }: ObjectStyle): void {
    const [unknown] = Object.keys(others);
    if (unknown)
      throw new RangeError(`A style has no "${unknown}". It takes color, visible and selectable.`);
    const style = { visible: true, ...this.#styles.get(id) };
    if (color !== undefined)
      style.color = color === null ? undefined : checkPaint('color', color).join(' ');
    if (visible !== undefined) style.visible = checkSwitch('visible', visible);
    if (selectable !== undefined) style.selectable = checkSwitch('selectable', selectable);
    this.#styles.set(id, style);
    this.#shown = undefined;
  }

  /** Says what changed. */
  sync(settings: ViewSettings): { rebuilt: boolean; moved: boolean } {
    const contents = this.#source?.contents() ?? EMPTY;
    const rebuilt = contents !== this.#shown;
    if (rebuilt) this.#stage.show(contents, this.#stylesOf(contents));
    this.#shown = contents;
    const contacts = settings.contactPoints || settings.contactForces;
    const inertials = settings.centersOfMass || settings.inertiaBoxes;
    this.motion = this.#source?.motion({ contacts, inertials }) ?? NO_MOTION;
    return { rebuilt, moved: this.#stage.move(this.motion) };
  }

  /** Those of what has gone are forgotten. */
  #stylesOf({ objects, wires }: Contents): Map<number, Style> {
    const styles = new Map<number, Style>();
    for (const [id, { color, visible, selectable }] of this.#styles) {
      if (!objects.has(id) && !wires.has(id)) this.#styles.delete(id);
      else styles.set(id, { appearance: visible ? color : HIDDEN, selectable });
    }
    return styles;
  }
}
