import { openPolicyEditor } from '../store/policies.ts';
import { request, useRobot } from '../store/robot.ts';
import { Gait } from '../teleop/Gait.tsx';
import { WhyNot } from '../teleop/WhyNot.tsx';

export function Controllers(): React.JSX.Element | null {
  const { controllers, loaded } = useRobot((robot) => robot.modules);
  const loadable = useRobot(({ services }) => services.has('load_controller'));
  const takesPolicy = useRobot(({ services }) => services.has('load_policy'));
  if (controllers.length === 0) return null;
  return (
    <section aria-label="Controller">
      <h3>Controller</h3>
      <div className="choice">
        {controllers.map((data, i) => (
          <button
            key={i}
            type="button"
            className="button"
            aria-pressed={data === loaded}
            disabled={!loadable}
            onClick={() => void request('Controller', 'load_controller', { data })}
          >
            <span className="name">{data}</span>
          </button>
        ))}
        {takesPolicy && (
          <button type="button" className="button" onClick={openPolicyEditor}>
            Policies…
          </button>
        )}
        <WhyNot label="Why no others?" />
      </div>
      <Gait />
    </section>
  );
}
