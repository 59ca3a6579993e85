import { Button } from '../controls/Button.tsx';
import { useSource } from '../store/source.ts';
import { toggleDialog } from '../store/view.ts';
import { protocolName } from './protocols.ts';
import { useUpstream } from './upstream.ts';

/** In the Operator panel, for a ROS 2 robot: how it is reached, and the way to its profile. */
export function UpstreamSummary(): React.JSX.Element | null {
  const status = useUpstream((upstream) => upstream.status);
  const direct = useSource(({ remote }) => remote?.direct);
  if (!status) return null;
  const { connected, protocol, upstream, profile, profile_origin: origin, read_only } = status;
  const way = direct ? 'directly' : 'through a bridge';
  return (
    <section className="upstream" aria-label="ROS 2">
      <p>
        <output aria-label="Upstream">
          {connected ? `${protocolName(protocol)}, ${way}` : 'ROS 2 is not connected'}
        </output>
        <span className="note">{upstream}</span>
        <span className="note">
          {profile === 'raibo' ? 'Raibo' : 'Plain ROS 2'} profile, {origin}
        </span>
      </p>
      <Button icon="sliders" label="Profile…" captioned onClick={() => toggleDialog('profile')} />
      {direct && !read_only && (
        <Button
          icon="camera"
          label="Only watch"
          hint="Stop sending anything to the robot"
          captioned
          onClick={() => void direct.allowCommands(false)}
        />
      )}
    </section>
  );
}
