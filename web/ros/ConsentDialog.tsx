import { useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { useSource } from '../store/source.ts';
import { closeDialog } from '../store/view.ts';

/** What it grants lasts for one connection, and is stored nowhere. */
export function ConsentDialog(): React.JSX.Element | null {
  const remote = useSource((source) => source.remote);
  const [understood, setUnderstood] = useState(false);
  const direct = remote?.direct;
  if (!direct) return null;
  return (
    <Dialog
      title="Command this robot directly?"
      summary={`The studio is connected straight to the ROS 2 server at ${remote.address}.`}
      onClose={closeDialog}
    >
      <div className="consent">
        <p role="alert">
          <strong>Nothing of Sultana’s runs on the robot to stop it.</strong> If the link drops, or
          this page closes or freezes, the robot may carry on with its last command, and Stop will
          not reach it.
        </p>
        <p>
          A command that the link has delayed can be obeyed late, and nothing keeps others from
          commanding the robot at the same time.
        </p>
        <p>
          Go on only if the robot stops by itself when commands cease, and its emergency stop is in
          reach. It is safer to run “sultana bridge” on the robot, and connect to that.
        </p>
        <label className="switch">
          I understand that the robot may not stop
          <input
            type="checkbox"
            checked={understood}
            onChange={({ target }) => setUnderstood(target.checked)}
          />
        </label>
        <footer>
          <Button icon="camera" label="Keep watching" captioned onClick={closeDialog} />
          <Button
            icon="drive"
            label="Allow commands"
            captioned
            tone="primary"
            disabled={!understood}
            onClick={() => void direct.allowCommands(true).then(closeDialog)}
          />
        </footer>
      </div>
    </Dialog>
  );
}
