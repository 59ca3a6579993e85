import { useState } from 'react';
import type { ParameterValue } from '../../worker/parameters/value.ts';
import { ValueControl } from '../network/parameters/ValueControl.tsx';
import { useParameters } from '../store/parameters.ts';
import { useParameter } from '../teleop/use-parameter.ts';

/** The MPC's settings that an operator changes on the way. */
export function Gait(): React.JSX.Element | null {
  const editor = useParameters((state) => state.editor);
  const gait = useParameter('mpc/gait');
  const height = useParameter('mpc/body_height');
  const [refusal, setRefusal] = useState<string>();
  if (!editor || (!gait && !height)) return null;
  const set = (path: string, value: ParameterValue, gesture?: object): Promise<void> =>
    editor.set(new Map([[path, value]]), gesture).then(setRefusal);
  return (
    <section aria-label="MPC">
      {gait && <h3>MPC gait</h3>}
      {gait && (
        <div className="choice">
          {(gait.options ?? [String(gait.value)]).map((option) => (
            <button
              key={option}
              type="button"
              className="button"
              aria-pressed={option === gait.value}
              disabled={gait.readOnly}
              onClick={() => void set(gait.path, option)}
            >
              <span className="name">{option}</span>
            </button>
          ))}
        </div>
      )}
      {height && <h3>Body height</h3>}
      {height && (
        <div className="body-height">
          <ValueControl
            parameter={height}
            onChange={(value, gesture) => set(height.path, value, gesture)}
          />
        </div>
      )}
      {refusal && <p role="alert">{refusal}</p>}
    </section>
  );
}
