import { Icon } from '../controls/Icon.tsx';
import { useSource } from '../store/source.ts';
import { toggleDialog } from '../store/view.ts';

/** Takes the control bar's place while nothing is written to the robot. */
export function WatchingBar(): React.JSX.Element {
  const isDirect = useSource(({ remote }) => remote?.direct !== undefined);
  return (
    <section className="control-bar" aria-label="Who has control">
      <div className="control-part watching">
        <Icon name="camera" />
        <output aria-label="Control">Watching only. Nothing is sent, not even Stop.</output>
        {isDirect && (
          <button type="button" className="button" onClick={() => toggleDialog('consent')}>
            Allow commands…
          </button>
        )}
      </div>
    </section>
  );
}
