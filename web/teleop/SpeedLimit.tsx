import { fixed } from '../controls/format.ts';
import { finite, items } from '../store/readings.ts';
import { changeSpeedLimit, SPEED_LIMIT, useDriving } from './driving.ts';
import { Stepper } from './Stepper.tsx';
import { useParameter } from './use-parameter.ts';

export function SpeedLimit({ jogged }: { jogged: boolean }): React.JSX.Element {
  const percent = useDriving((driving) => driving.speedLimit);
  const forward = finite(items(useParameter('command_max_velocity')?.value)[0]);
  const inMetres = forward > 0 && !jogged;
  return (
    <Stepper
      label="Speed limit"
      caption="Limit"
      hint={`${percent} % of the robot’s own limits`}
      value={inMetres ? fixed((forward * percent) / 100, 2) : String(percent)}
      unit={inMetres ? 'm/s' : '%'}
      actions={['Slower', 'Faster']}
      atLeast={percent <= SPEED_LIMIT.least}
      atMost={percent >= SPEED_LIMIT.most}
      onStep={changeSpeedLimit}
    />
  );
}
