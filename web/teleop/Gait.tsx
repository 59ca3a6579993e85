import { useState } from 'react';
import { clamp } from '../../worker/math/scalar.ts';
import type { ParameterValue } from '../../worker/parameters/value.ts';
import { fixed } from '../controls/format.ts';
import { useParameters } from '../store/parameters.ts';
import { useRobot } from '../store/robot.ts';
import { driver } from './readiness.ts';
import { Stepper } from './Stepper.tsx';
import { useParameter } from './use-parameter.ts';

/** Presses from the least body height to the greatest. */
const HEIGHT_STEPS = 8;

/** The settings of a legged MPC that an operator changes on the way. */
export function Gait(): React.JSX.Element | null {
  const editor = useParameters((state) => state.editor);
  const planned = useRobot(({ modules }) => driver(modules) === 'mpc');
  const gait = useParameter('mpc/gait');
  const height = useParameter('mpc/body_height');
  const [refusal, setRefusal] = useState<string>();
  if (!editor || !planned || !gait || !height) return null;

  const set = (path: string, value: ParameterValue): void =>
    void editor.set(new Map([[path, value]])).then(setRefusal);
  const [now, least, most] = [height.value, height.min, height.max].map(Number);
  const stepped = (direction: number): number =>
    clamp(Number((now + (direction * (most - least)) / HEIGHT_STEPS).toFixed(4)), least, most);
  return (
    <div className="gait">
      <fieldset aria-label="Gait" disabled={gait.readOnly}>
        {(gait.options ?? [String(gait.value)]).map((option) => (
          <button
            key={option}
            type="button"
            className="button"
            title={`Gait: ${option}`}
            aria-pressed={option === gait.value}
            onClick={() => set(gait.path, option)}
          >
            <span className="name">{option}</span>
          </button>
        ))}
      </fieldset>
      {most > least && (
        <Stepper
          label="Body height"
          caption="Height"
          hint={height.description}
          value={fixed(now, 3)}
          unit="m"
          actions={['Lower', 'Higher']}
          atLeast={height.readOnly || now <= least}
          atMost={height.readOnly || now >= most}
          onStep={(direction) => set(height.path, stepped(direction))}
        />
      )}
      {refusal && <p role="alert">{refusal}</p>}
    </div>
  );
}
