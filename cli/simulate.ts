import { formatProblem, quote } from '../worker/formats/problem.ts';
import { JSON_OPTION, UsageError, type Command } from './command.ts';
import { openScene, SCENE_OPERAND, SCENE_OPTIONS } from './open-scene.ts';
import { sensorJson, sensorRow } from './sensor-readings.ts';
import { setUpWorld, warningsOf } from './set-up-world.ts';
import { formatNumbers, table } from './terminal.ts';

const DEFAULT_SECONDS = 5;
const MOST_SECONDS = 1_000_000;

export const simulate: Command = {
  name: 'simulate',
  summary: 'Run a world, or a robot on flat ground, without a display',
  operand: SCENE_OPERAND,
  options: [
    { name: 'seconds', value: 'S', help: `Simulated time; ${DEFAULT_SECONDS} by default` },
    ...SCENE_OPTIONS,
    JSON_OPTION,
  ],

  async run(args, terminal) {
    const seconds = parseSeconds(args.options.get('seconds')?.at(-1) ?? `${DEFAULT_SECONDS}`);
    const scene = await openScene(args);
    for (const warning of warningsOf(scene)) terminal.report(`warning: ${formatProblem(warning)}`);

    const { world, listed } = await setUpWorld(scene);
    const timeStep = world.getTimeStep();
    const steps = Math.round(seconds / timeStep);
    for (let step = 0; step < steps; step++) {
      terminal.progress(() => `Simulated ${(step * timeStep).toFixed(1)} of ${seconds} s`);
      world.integrate();
    }

    // Without the rounding that a step such as 0.0025 leaves in a product.
    const time = Number((steps * timeStep).toPrecision(14));
    const objects = listed.map((object) => {
      const { position, orientation } = object.getPose();
      return { name: object.getName(), position: [...position], orientation: [...orientation] };
    });
    const sensors = world.getSensors();
    if (args.options.has('json'))
      return terminal.printJson({ time, objects, sensors: sensors.map(sensorJson) });
    const rows = objects.map(({ name, position, orientation }) => [
      name,
      formatNumbers(position),
      formatNumbers(orientation),
    ]);
    terminal.print([
      `Time  ${time} s`,
      '',
      ...table([['Object', 'Position (m)', 'Orientation (w x y z)'], ...rows]),
      ...(sensors.length > 0
        ? ['', ...table([['Sensor', 'Type', 'Last reading'], ...sensors.map(sensorRow)])]
        : []),
    ]);
  },
};

function parseSeconds(text: string): number {
  const seconds = /^[\d.e+-]+$/i.test(text) ? Number(text) : NaN;
  if (seconds >= 0 && seconds <= MOST_SECONDS) return seconds;
  throw new UsageError(
    `--seconds ${quote(text)} is not a number from 0 to ${MOST_SECONDS}, such as 2.5.`,
  );
}
