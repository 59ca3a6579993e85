import type { ElementReader } from '../element-reader.ts';
import type { Rgba } from '../mesh/mesh.ts';
import { splitWords } from '../numbers.ts';
import { quote } from '../problem.ts';
import type { Visual } from '../robot-model.ts';

export type Appearance = Pick<Visual, 'color' | 'texture'>;

/** The robot's visual materials. One defined inside any link serves every other by name. */
export class Materials {
  readonly #byName = new Map<string, Appearance>();
  readonly #byElement = new Map<ElementReader['element'], Appearance>();
  readonly #outer?: Materials;

  /** A sensor set may use those of the robot that it is on, which are the `outer` ones. */
  constructor(robot: ElementReader, outer?: Materials) {
    this.#outer = outer;
    const inline = robot
      .children('link')
      .flatMap((link) => link.children('visual'))
      .flatMap((visual) => visual.children('material'));
    for (const material of [...robot.children('material'), ...inline]) {
      const appearance = readAppearance(material);
      if (!appearance.color && !appearance.texture) continue;
      this.#byElement.set(material.element, appearance);
      const name = material.text('name');
      if (name && !this.#byName.has(name)) this.#byName.set(name, appearance);
    }
  }

  /** A visual's own colour comes first: CAD exporters give every material the same name. */
  appearanceOf(visual: ElementReader): Appearance {
    const [material] = visual.children('material');
    if (!material) return {};
    return (
      this.#byElement.get(material.element) ??
      this.#byName.get(material.text('name') ?? '') ??
      this.#outer?.appearanceOf(visual) ??
      {}
    );
  }
}

function readAppearance(material: ElementReader): Appearance {
  const colorElement = material.child('color');
  const color = colorElement && readColor(colorElement);
  const texture = material.child('texture')?.text('filename');
  return { ...(color && { color }), ...(texture && { texture }) };
}

/** A bad colour changes no physics, so it is not worth refusing the robot. */
function readColor(color: ElementReader): Rgba | undefined {
  const text = color.text('rgba') ?? '';
  const channels = splitWords(text).map(Number);
  if (channels.length === 4 && channels.every((channel) => channel >= 0 && channel <= 1)) {
    return [channels[0], channels[1], channels[2], channels[3]];
  }
  const remedy = 'Write rgba as four numbers from 0 to 1, with decimal points.';
  color.warn(`the colour ${quote(text)} is ignored`, remedy);
  return undefined;
}
