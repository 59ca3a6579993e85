import { formatProblem, quote } from '../worker/formats/problem.ts';
import { FoxgloveGateway } from '../worker/gateway/gateway.ts';
import { Network } from '../worker/network/network.ts';
import { ParameterContainer } from '../worker/parameters/container.ts';
import { UsageError, type Arguments, type Command } from './command.ts';
import { nodeHost } from './host/node-host.ts';
import { readParameterBytes } from './host/package-parameters.ts';
import { ownRobotPath } from './installation.ts';
import { LISTENING_OPTIONS, readListening, serve, WEBRTC_OPTIONS } from './listening.ts';
import { openScene, SCENE_OPERAND, SCENE_OPTIONS } from './open-scene.ts';
import { chooseController, CONTROLLER_OPTIONS, readPolicy } from './robot-controller.ts';
import { POSTURES, ServedRobot } from './served-robot.ts';
import { warningsOf } from './set-up-world.ts';
import type { Terminal } from './terminal.ts';
import { serveVideo } from './video/serve-video.ts';

export const robot: Command = {
  name: 'robot',
  summary: 'Serve a simulated robot, for the studio or the console to connect to',
  operand: { ...SCENE_OPERAND, optional: true, help: `${SCENE_OPERAND.help}; Saluki by default` },
  options: [
    ...LISTENING_OPTIONS,
    ...WEBRTC_OPTIONS,
    { name: 'id', value: 'NAME', help: "Its name on the network; the robot's by default" },
    {
      name: 'interface',
      value: 'NAME',
      help: 'Be discovered there, as well as on loopback; may be repeated',
    },
    {
      name: 'start',
      value: 'STATE',
      help: 'sitting, standing or off; sitting, unless it balances or is given a controller',
    },
    { name: 'parameters', value: 'FILE', help: 'Load a parameter file; may be repeated' },
    {
      name: 'as-real',
      help: 'Rehearse a real robot: it says that it is one, and takes arming and a deadman',
    },
    ...CONTROLLER_OPTIONS,
    ...SCENE_OPTIONS,
  ],

  async run(args, terminal) {
    const last = (name: string): string | undefined => args.options.get(name)?.at(-1);
    readListening(args);
    const start = last('start');
    const asked = POSTURES.find((known) => known === start);
    if (start !== undefined && !asked)
      throw new UsageError(`--start ${quote(start)} is not sitting, standing or off.`);
    const scene = await openScene({ ...args, operand: args.operand || ownRobotPath('saluki') });
    const parameters = loadParameters(args, terminal);

    const served = await ServedRobot.create(scene);
    const policy = await readPolicy(args, served.model);
    const network = new Network({
      id: last('id') ?? served.name,
      deviceType: 'simulation',
      host: nodeHost,
      discovery: { interfaces: args.options.get('interface') },
      relay: true,
      onError: (error) => terminal.report(`warning: ${error.message}`),
    });
    try {
      const unclaimed = new Set(parameters.describe().map(({ path }) => path));
      const stop = parameters.onChange(({ path }) => unclaimed.delete(path));
      const robot = served.serve(network, parameters, args.options.has('as-real'));
      stop();
      const isGiven = await chooseController(robot, args, policy);
      const { balances } = robot.control;
      const posture = asked ?? (balances || isGiven ? 'standing' : 'sitting');
      if (balances && posture === 'sitting')
        throw new UsageError('This robot balances, and cannot sit. Start it standing or off.');
      await served.settle(robot, posture);
      served.run(robot, network, (error) => {
        terminal.report(error.message);
        process.exitCode = 1;
        network.close();
      });
      for (const note of policy?.notes ?? []) terminal.report(`note: ${note}`);
      for (const warning of [...warningsOf(scene), ...parameters.warnings()])
        terminal.report(`warning: ${formatProblem(warning)}`);
      for (const path of unclaimed)
        terminal.report(`warning: this robot has no parameter ${quote(path)}.`);

      serveVideo(network, { report: (line) => terminal.report(line) });
      const { address } = await serve(network, args, terminal, {
        tcp: true,
        gateway: new FoxgloveGateway(network),
      });
      terminal.print([address]);
      terminal.report(
        `${network.id} is ${posture}. Connect from the studio or "sultana console". Ctrl+C stops it.`,
      );
    } catch (error) {
      network.close();
      throw error;
    }
  },
};

function loadParameters({ options }: Arguments, terminal: Terminal): ParameterContainer {
  const parameters = new ParameterContainer();
  for (const file of options.get('parameters') ?? []) {
    const warnings = parameters.load(readParameterBytes(file), { file, node: 'robot' });
    for (const warning of warnings) terminal.report(`warning: ${formatProblem(warning)}`);
  }
  return parameters;
}
