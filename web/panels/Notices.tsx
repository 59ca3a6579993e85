import { useEffect, useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { fixed } from '../controls/format.ts';
import { Icon } from '../controls/Icon.tsx';
import { Readout } from '../controls/Readout.tsx';
import { NetworkNotices } from '../network/NetworkNotices.tsx';
import { RecordingNotice } from '../recording/RecordingNotice.tsx';
import { watchFrames } from '../store/frames.ts';
import { RemoteNotices } from '../operator/RemoteNotices.tsx';
import { ProjectNotices } from '../projects/ProjectNotices.tsx';
import { useImports } from '../store/imports.ts';
import { reset, usePlayback } from '../store/playback.ts';
import { isRemote, useSource } from '../store/source.ts';

/** What is going on just now, over the 3D view. */
export function Notices(): React.JSX.Element {
  const busy = useImports((imports) => imports.pending > 0);
  const divergence = usePlayback((playback) => playback.divergence);
  const remote = useSource(isRemote);
  const [pushing, setPushing] = useState(false);
  useEffect(() => watchFrames((frame) => setPushing(Boolean(frame.push))), []);

  return (
    <div className="notices">
      {busy && (
        <output className="notice floating">
          <span className="spinner" />
          Reading files…
        </output>
      )}
      <ProjectNotices />
      <NetworkNotices />
      <RecordingNotice />
      {pushing && (
        <p className="notice floating">
          Pushing with
          <Readout label="Push force" unit="N" decimals={1} read={(frame) => frame.push?.force} />
        </p>
      )}
      {divergence && !remote && (
        <div className="notice floating" role="alert">
          <Icon name="error" />
          <p>
            Paused at {fixed(divergence.time, 3)} s: body “{divergence.body}” of {divergence.object}{' '}
            diverged. Check its mass, inertia and joint.
          </p>
          <Button icon="reset" label="Start over" captioned onClick={reset} />
        </div>
      )}
      <RemoteNotices />
    </div>
  );
}
