import { Button } from '../controls/Button.tsx';
import { fixed } from '../controls/format.ts';
import { finite, items } from '../store/readings.ts';
import { changeSpeedLimit, SPEED_LIMIT, useDriving } from './driving.ts';
import { useParameter } from './use-parameter.ts';

/** Two buttons, since a menu or a slider would keep the driving keys for itself. */
export function SpeedLimit({ jogged }: { jogged: boolean }): React.JSX.Element {
  const percent = useDriving((driving) => driving.speedLimit);
  const forward = finite(items(useParameter('command_max_velocity')?.value)[0]);
  const inMetres = forward > 0 && !jogged;
  return (
    <div className="speed-limit">
      <Button
        icon="subtract"
        label="Slower"
        disabled={percent <= SPEED_LIMIT.least}
        onClick={() => changeSpeedLimit(-1)}
      />
      <div className="gauge" title={`${percent} % of the robot’s own limits`}>
        <span>Limit</span>
        <output className="readout" aria-label="Speed limit">
          {inMetres ? fixed((forward * percent) / 100, 2) : percent}{' '}
          <span className="unit">{inMetres ? 'm/s' : '%'}</span>
        </output>
      </div>
      <Button
        icon="add"
        label="Faster"
        disabled={percent >= SPEED_LIMIT.most}
        onClick={() => changeSpeedLimit(1)}
      />
    </div>
  );
}
