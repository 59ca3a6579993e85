import { Button } from '../controls/Button.tsx';
import { toggleDialog } from '../store/view.ts';
import { SpeedLimit } from '../teleop/SpeedLimit.tsx';

/** What is set before control is taken. */
export function Inputs({ jogged }: { jogged: boolean }): React.JSX.Element {
  return (
    <section aria-label="Inputs">
      <h3>Inputs</h3>
      <div className="choice">
        <SpeedLimit jogged={jogged} />
        <Button icon="gamepad" label="Gamepad" captioned onClick={() => toggleDialog('gamepad')} />
      </div>
    </section>
  );
}
