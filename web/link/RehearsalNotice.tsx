import { Button } from '../controls/Button.tsx';
import { usePlayback } from '../store/playback.ts';
import { nameOf } from './conditions.ts';
import { endRehearsal, useRehearsal } from './rehearsal.ts';

/** Over the 3D view, for as long as a rehearsal lasts. */
export function RehearsalNotice(): React.JSX.Element {
  const name = useRehearsal(({ conditions }) => nameOf(conditions));
  const repairs = useRehearsal((rehearsal) => rehearsal.repairs);
  const running = usePlayback((playback) => playback.running);
  return (
    <div className="notice floating rehearsal-notice">
      <output>
        <strong>Rehearsal</strong> {name}
        {!repairs && ', no repair'}
        {!running && ', paused'}
      </output>
      <Button icon="close" label="End rehearsal" onClick={endRehearsal} />
    </div>
  );
}
