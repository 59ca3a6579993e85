// Small worlds for tests.
import { loadWorld } from '../load-world.ts';
import type { Params } from '../template/template.ts';
import type { WorldModel } from '../world-model.ts';
import { inertial, joint, link, memoryFiles, robot, type Drop } from './robots.ts';

/** Element `i` is on line `i + 2`. */
export function world(...elements: string[]): string {
  return ['<raisim>', ...elements, '</raisim>'].join('\n');
}

export function objects(...elements: string[]): string {
  return `<objects>${elements.join('')}</objects>`;
}

export function ball(name: string, attributes = '', content = ''): string {
  return `<sphere name="${name}" mass="1" ${attributes}><dim radius="0.1"/>${content}</sphere>`;
}

/** A fixed base with two hinges side by side. `left` carries `tip`, a metre along x. */
export const FORK = robot(
  link('world', ''),
  link('left'),
  link('right'),
  link('tip', inertial(0.5)),
  joint('revolute', 'world', 'left', '<axis xyz="0 1 0"/>'),
  joint('revolute', 'world', 'right', '<origin xyz="0 1 0"/>'),
  joint('fixed', 'left', 'tip', '<origin xyz="1 0 0"/>'),
);

/** An object whose robot is `fork.urdf`. */
export function fork(attributes = '', content = ''): string {
  return `<articulated_system name="fork" urdf_path="[THIS_DIR]/fork.urdf" ${attributes}>${content}</articulated_system>`;
}

export function wire(attributes: string, first: string, second = 'name="a"'): string {
  return `<wire name="w" length="1" ${attributes}><object1 ${first}/><object2 ${second}/></wire>`;
}

export function include(name: string): string {
  return `<include value="[THIS_DIR]/${name}"/>`;
}

/** Loads the first file of the drop. */
export function loadDrop(drop: Drop, params?: Params): Promise<WorldModel> {
  return loadWorld(Object.keys(drop)[0], memoryFiles(drop), { params });
}
