// Names what the URDF reader will not read, so that a typo never changes a robot in silence.
import { isLiteral } from '../format-version.ts';
import { quote, SourceError, warning, type Problem, type SourceLocation } from '../problem.ts';
import type { XmlElement } from '../xml.ts';

const SHAPE = ['origin', 'geometry', 'material'];

/** The children that are read. Those of `<geometry>` are checked as they are read. */
const CHILDREN = new Map([
  ['robot', ['link', 'joint', 'material', 'constraints', 'sultana']],
  ['link', ['inertial', 'visual', 'collision']],
  ['inertial', ['origin', 'mass', 'inertia']],
  ['visual', SHAPE],
  ['collision', [...SHAPE, 'sultana']],
  ['material', ['color', 'texture', 'contact']],
  ['joint', ['origin', 'parent', 'child', 'axis', 'limit', 'dynamics', 'mimic']],
  ['constraints', ['pin', 'equality', 'mimic']],
  ['pin', []],
  ['equality', ['axis']],
  ['sultana', ['ignore_collision', 'actuator', 'keyframe']],
]);

/** For the elements where a misspelt attribute would fall back to a default. */
const ATTRIBUTES = new Map([
  ['origin', ['xyz', 'rpy', 'quat_xyzw', 'sultana_quat']],
  ['axis', ['xyz']],
  ['inertia', ['ixx', 'ixy', 'ixz', 'iyy', 'iyz', 'izz']],
  ['mesh', ['filename', 'scale']],
  ['limit', ['lower', 'upper', 'effort', 'velocity']],
  ['dynamics', ['damping', 'friction', 'rotor_inertia', 'stiffness', 'spring_mount']],
  ['mimic', ['joint', 'joint1', 'joint2', 'multiplier', 'offset']],
  ['constraints', ['nominal_config']],
]);

/** Settings for other programs, which nearly every robot carries. Of Gazebo's, the sensors are read. */
const FOREIGN = new Set([
  'gazebo',
  'transmission',
  'ros2_control',
  'mujoco',
  'safety_controller',
  'calibration',
  'contact',
  'joint_properties',
  'self_filter',
  'self_collision_checking',
]);

/** Warns once for each unknown name, and refuses xacro that was not expanded. */
export function checkVocabulary(robot: XmlElement): Problem[] {
  const warnings = new Map<string, Problem>();
  const literal = isLiteral(robot);
  function skip({ location }: Pick<XmlElement, 'location'>, what: string): void {
    if (warnings.has(what)) return;
    const remedy = 'Check the spelling, unless it is meant for another program.';
    warnings.set(what, warning(location, `${what} is not supported and is ignored`, remedy));
  }

  function visit(element: XmlElement): void {
    if (!literal) refuseUnexpanded(element);
    for (const [name, value] of element.attributes) {
      const known = ATTRIBUTES.get(element.name)?.includes(name) ?? true;
      if (!known) skip(value, `the attribute ${quote(name)} of <${element.name}>`);
    }
    for (const child of element.children) {
      if (FOREIGN.has(child.name)) continue;
      // Sensors have a vocabulary of their own.
      if (element.name === 'sultana' && child.name === 'sensor') continue;
      if (CHILDREN.get(element.name)?.includes(child.name) ?? true) visit(child);
      else if (child.name.startsWith('xacro:')) refuseUnexpanded(child);
      else skip(child, `the element ${quote(child.name)} in <${element.name}>`);
    }
  }

  visit(robot);
  return [...warnings.values()];
}

function refuseUnexpanded({ name, attributes, location }: XmlElement): void {
  if (name.startsWith('xacro:')) refuseXacro(name, location);
  for (const [key, { value, location }] of attributes) {
    // `$(find package)` at the start of a file name is found like `package://`.
    const text = key === 'filename' ? value.replace(/\$\(find [^()]*\)/, '') : value;
    if (/\$[{(]/.test(text)) refuseXacro(value, location);
  }
}

function refuseXacro(text: string, location: SourceLocation): never {
  const remedy = 'Name the file .xacro, and load it with its package, as loadRobot does.';
  throw new SourceError(location, `${quote(text)} is xacro, which is not expanded here`, remedy);
}
