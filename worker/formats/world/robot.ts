import {
  buildBodyTree,
  treeDimensions,
  type BodyTree,
  type BodyTreeOptions,
} from '../body-tree.ts';
import { checkCoordinates, checkLength } from '../coordinates.ts';
import type { ElementReader } from '../element-reader.ts';
import type { Reference } from '../references.ts';
import type { RobotModel } from '../robot-model.ts';
import { ROBOT_SETTINGS, type RobotObjectModel } from '../world-model.ts';
import type { ObjectContext, ObjectDraft } from './draft.ts';
import { defined, flag, oneOf, optional, readIdentity, readPose, words } from './values.ts';
import { snakeCase } from './vocabulary.ts';
import { CONTROL_MODES, INTEGRATION_SCHEMES } from './words.ts';

type Setting = (typeof ROBOT_SETTINGS)[number];

const LIMIT_SETTINGS: Setting[] = ['lower', 'upper', 'minEffort', 'maxEffort'];
const NON_NEGATIVE_SETTINGS: Setting[] = ['kp', 'kd', 'damping', 'rotorInertia', 'masses'];
const NUMBERS_FOR_EACH_BODY: Partial<Record<Setting, number>> = { masses: 1, coms: 3, inertias: 9 };

export function readRobot(element: ElementReader, { parts }: ObjectContext): ObjectDraft {
  const identity = readIdentity(element);
  const { location } = element;
  const reference: Reference = { uri: element.requiredText('urdf_path'), kind: 'robot', location };
  const base = element.child('sultana_base');
  const options = defined({
    jointOrder: readJointOrder(element),
    fixedBase: optional(element, 'sultana_fixed_base', flag),
    basePose: base && readPose(base),
    collideWithParent: optional(element, 'collide_parent', flag),
    convexifyCollisionMeshes: optional(element, 'convexify_meshes', flag),
    controlMode: optional(element, 'sultana_control_mode', oneOf(CONTROL_MODES)),
    integrationScheme: optional(element, 'sultana_integration_scheme', oneOf(INTEGRATION_SCHEMES)),
  });
  let model: RobotModel | undefined;
  return {
    name: identity.name,
    reference,
    async reserve(files) {
      model = await files.robot(
        reference,
        words(element, 'modules'),
        element.text('res_dir') || undefined,
      );
      parts.spend(model?.links.length ?? 0, location);
    },
    async load() {
      if (!model) return undefined;
      const tree = orderedTree(element, model, options);
      const settings = element.child('sultana_settings');
      const ignored = element.children('sultana_ignore_collision');
      return defined<RobotObjectModel>({
        kind: 'robot',
        ...identity,
        model,
        ...options,
        ...readState(element.child('state'), tree),
        settings: settings && readRobotSettings(settings, tree, model),
        ignoredCollisions:
          ignored.length > 0 ? ignored.map((pair) => readBodyPair(pair, tree)) : undefined,
      });
    },
  };
}

/** Names with spaces cannot go in one attribute, so our exports give each an element. */
function readJointOrder(robot: ElementReader): string[] | undefined {
  const listed = robot.children('sultana_joint').map((joint) => joint.requiredText('name'));
  const names = listed.length > 0 ? listed : words(robot, 'joint_order');
  return names.length > 0 ? names : undefined;
}

function orderedTree(robot: ElementReader, model: RobotModel, options: BodyTreeOptions): BodyTree {
  try {
    return buildBodyTree(model, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const cause = error.message.replace('jointOrder', 'joint_order').replace(/\.$/, '');
    return robot.refuse(cause, 'List every movable joint once, parents first.', 'joint_order');
  }
}

function readState(
  state: ElementReader | undefined,
  tree: BodyTree,
): Pick<RobotObjectModel, 'q' | 'u'> {
  if (!state) return {};
  const [q, u] = ['qpos', 'qvel'].map((name) => (state.has(name) ? state.list(name) : undefined));
  if (q) checkCoordinates(q, tree, 'qpos', state.location);
  if (u) checkLength(u, treeDimensions(tree).u, 'qvel', state.location);
  return { q, u };
}

function readRobotSettings(
  element: ElementReader,
  tree: BodyTree,
  { pins = [] }: RobotModel,
): RobotObjectModel['settings'] {
  const { q, u } = treeDimensions(tree);
  // A pin with axes is one pin for each.
  const pinCount = pins.reduce((count, { axes }) => count + (axes?.length ?? 1), 0);
  const lengths: Partial<Record<Setting, number>> = { targetQ: q, pinImpulses: 4 * pinCount };
  const settings: RobotObjectModel['settings'] = {};
  for (const setting of ROBOT_SETTINGS) {
    const name = snakeCase(setting);
    if (!element.has(name)) continue;
    const values = LIMIT_SETTINGS.includes(setting) ? element.bounds(name) : element.list(name);
    const each = NUMBERS_FOR_EACH_BODY[setting];
    const length = each ? each * tree.bodies.length : (lengths[setting] ?? u);
    checkLength(values, length, name, element.location);
    if (NON_NEGATIVE_SETTINGS.includes(setting) && values.some((value) => value < 0)) {
      element.refuse(`${name} has a negative entry`, 'Write zero or more.', name);
    }
    settings[setting] = values;
  }
  for (const [least, most] of [
    ['lower', 'upper'],
    ['minEffort', 'maxEffort'],
  ] as const) {
    if (!settings[least]?.some((value, i) => value > (settings[most]?.[i] ?? Infinity))) continue;
    const name = snakeCase(least);
    element.refuse(`an entry of ${name} is above that of ${snakeCase(most)}`, 'Swap them.', name);
  }
  return settings;
}

function readBodyPair(pair: ElementReader, { bodies }: BodyTree): [number, number] {
  const [first, second] = pair.list('bodies', 2);
  if (first in bodies && second in bodies) return [first, second];
  const cause = `${first} and ${second} are not both bodies of the robot`;
  return pair.refuse(cause, `Write indices from 0 to ${bodies.length - 1}.`, 'bodies');
}
