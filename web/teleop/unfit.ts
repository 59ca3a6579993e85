// Why a robot lacks a controller. It says so only when it is asked to load that one.
import { useLink } from '../store/link.ts';
import { callService } from '../store/network.ts';
import { readOutcome } from '../store/readings.ts';
import { useRobot } from '../store/robot.ts';
import { isRemote, useSource } from '../store/source.ts';

const BUILT_IN = ['mpc', 'differential_drive', 'jog'];

function missing({ modules } = useRobot.getState()): string[] {
  return BUILT_IN.filter((name) => !modules.controllers.includes(name));
}

/** Never of a real robot, since nobody knows what it does with a name that it has not listed. */
export function useCanExplain(): boolean {
  const remote = useSource(isRemote);
  const simulated = useLink(({ nature }) => !remote || nature === 'simulated');
  return (
    useRobot((robot) => robot.services.has('load_controller') && missing(robot).length > 0) &&
    simulated
  );
}

export function explainMissing(): Promise<string[]> {
  return Promise.all(
    missing().map((data) =>
      callService('load_controller', { data }).then(
        (answer) => readOutcome(answer).message,
        () => `There was no answer about ${data}.`,
      ),
    ),
  );
}
