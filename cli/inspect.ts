import { onlyRobot } from '../worker/formats/load-robot.ts';
import type { Scene } from '../worker/formats/load-world.ts';
import { extension } from '../worker/formats/paths.ts';
import { JOINT_DIMENSIONS } from '../worker/formats/robot-model.ts';
import {
  summarizeRobot,
  type JointSummary,
  type RobotSummary,
} from '../worker/formats/robot-summary.ts';
import type { SensorModel } from '../worker/formats/sensors/sensor-model.ts';
import { sensorDetails } from '../worker/formats/sensors/sensor-summary.ts';
import {
  summarizeWorld,
  type ObjectSummary,
  type WorldSummary,
} from '../worker/formats/world-summary.ts';
import { isDefinitionFile } from '../worker/messages/message-files.ts';
import { JSON_OPTION, type Arguments, type Command } from './command.ts';
import { inspectCloud } from './inspect-cloud.ts';
import { inspectDefinition } from './inspect-definition.ts';
import { inspectParameters } from './inspect-parameters.ts';
import { inspectRecording } from './inspect-recording.ts';
import { openScene, SCENE_OPERAND, SCENE_OPTIONS } from './open-scene.ts';
import { formatNumbers, table } from './terminal.ts';

export const inspect: Command = {
  name: 'inspect',
  summary:
    'Check a robot, world, message, parameter, cloud or MCAP file, and list its parts and problems',
  operand: {
    ...SCENE_OPERAND,
    help: `${SCENE_OPERAND.help}; or a .msg, .srv, .action, .yaml, .pcd or .mcap file`,
  },
  options: [...SCENE_OPTIONS, JSON_OPTION],

  async run(args, terminal) {
    const { summary, lines, warnings } = await examine(args);
    if (args.options.has('json')) return terminal.printJson(summary);
    terminal.print(lines);
    for (const warning of warnings) terminal.report(`warning: ${warning}`);
  },
};

async function examine(
  args: Arguments,
): Promise<{ summary: object; lines: string[]; warnings: string[] }> {
  const { operand, options } = args;
  if (isDefinitionFile(operand)) return inspectDefinition(operand, options.get('packages') ?? []);
  if (extension(operand) === 'pcd') return inspectCloud(operand);
  if (extension(operand) === 'mcap') return inspectRecording(operand);
  if (['yaml', 'yml'].includes(extension(operand))) return inspectParameters(operand);
  const summary = summarize(await openScene(args));
  const lines = summary.kind === 'robot' ? describeRobot(summary) : describeWorld(summary);
  return { summary, lines, warnings: summary.warnings };
}

function summarize(scene: Scene): RobotSummary | WorldSummary {
  if (scene.kind === 'robot') return summarizeRobot(scene.model);
  const robot = scene.format === 'mjcf' && onlyRobot(scene.model);
  return robot ? summarizeRobot(robot) : summarizeWorld(scene.model);
}

function describeWorld({ objects, wires, materials, missing }: WorldSummary): string[] {
  const facts = table([
    ['Objects', String(objects.length)],
    ['Wires', String(wires.length)],
    ['Material pairs', String(materials.pairs.length)],
    ...missing.map((uri) => ['Missing', uri]),
  ]);
  const wireRows = wires.map(({ name, type, length, objects }) => [
    name,
    type,
    `${formatNumbers([length])} m`,
    objects.join(', '),
  ]);
  return [
    ...facts,
    ...section(['Object', 'Type', 'Details'], objects.map(describeObject)),
    ...section(['Wire', 'Type', 'Length', 'Between'], wireRows),
    ...sensorSection(objects.flatMap(({ sensors }) => sensors ?? [])),
  ];
}

function describeObject({
  name,
  type,
  bodyType,
  mass,
  dof,
  samples,
  size,
  heights,
}: ObjectSummary): string[] {
  const details = [
    mass !== undefined && `${formatNumbers([mass])} kg`,
    bodyType?.toLowerCase(),
    dof !== undefined && `${dof} degrees of freedom`,
    samples && `${samples.join(' × ')} samples`,
    size && `${formatNumbers([size[0]])} × ${formatNumbers([size[1]])} m`,
    heights && `${formatNumbers([heights[0]])} to ${formatNumbers([heights[1]])} m high`,
  ];
  return [name, type, details.filter(Boolean).join(', ')];
}

function section(heading: string[], rows: string[][]): string[] {
  return rows.length > 0 ? ['', ...table([heading, ...rows])] : [];
}

function sensorSection(sensors: readonly SensorModel[]): string[] {
  const rows = sensors.map((sensor) => [
    `${sensor.link}/${sensor.name}`,
    sensor.type,
    `${sensor.updateRate} Hz`,
    sensorDetails(sensor),
  ]);
  return section(['Sensor', 'Type', 'Rate', 'Details'], rows);
}

function describeRobot(robot: RobotSummary): string[] {
  const bounds = robot.visualBounds;
  const facts = table([
    ['Robot', robot.name],
    ['Base', robot.floating ? 'floating' : 'fixed'],
    ['Degrees of freedom', String(robot.dof)],
    ['Mass', `${formatNumbers([robot.mass])} kg`],
    ['Centre of mass', `${formatNumbers(robot.com)} m`],
    [
      'Visual bounds',
      bounds ? `${formatNumbers(bounds.min)} to ${formatNumbers(bounds.max)} m` : 'none',
    ],
    ...robot.missing.map((uri) => ['Missing', uri]),
  ]);
  return [
    ...facts,
    ...section(['Joint', 'Type', 'Axis', 'Range'], robot.joints.map(describeJoint)),
    ...sensorSection(robot.sensors),
  ];
}

function describeJoint({ name, type, axis, lower, upper }: JointSummary): string[] {
  const hasAxis = JOINT_DIMENSIONS[type].u === 1 || type === 'planar';
  const [from, to] = [lower ?? -Infinity, upper ?? Infinity].map((bound) => formatNumbers([bound]));
  const range =
    lower === null && upper === null
      ? 'unlimited'
      : `${from} to ${to} ${type === 'prismatic' ? 'm' : 'rad'}`;
  return [name, type, hasAxis ? formatNumbers(axis) : '', range];
}
