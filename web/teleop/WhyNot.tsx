import { useState } from 'react';
import type { Modules } from '../store/readings.ts';
import { useRobot } from '../store/robot.ts';
import { explainMissing, useCanExplain } from './unfit.ts';

/** A button that lists why each built-in controller that is missing does not fit the robot. */
export function WhyNot({ label }: { label: string }): React.JSX.Element | null {
  const modules = useRobot((robot) => robot.modules);
  const [answer, setAnswer] = useState<{ modules: Modules; reasons: string[] }>();
  if (!useCanExplain()) return null;
  const reasons = answer?.modules === modules ? answer.reasons : undefined;
  const toggle = async (): Promise<void> =>
    setAnswer(reasons ? undefined : { modules, reasons: await explainMissing() });
  return (
    <>
      <button
        type="button"
        className="button why-not"
        aria-expanded={reasons !== undefined}
        onClick={() => void toggle()}
      >
        {label}
      </button>
      {reasons && (
        <ul className="unfit" aria-label="Controllers that do not fit">
          {reasons.map((reason, i) => (
            <li key={i}>{reason}</li>
          ))}
        </ul>
      )}
    </>
  );
}
