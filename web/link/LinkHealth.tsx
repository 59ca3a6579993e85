import { useLink } from '../store/link.ts';
import { useSource } from '../store/source.ts';
import { openLinkPanel } from '../store/view.ts';
import { useLinkHistory } from './history.ts';
import { missedShare } from './rates.ts';

const SLOW_MS = 250;
/** In percent of messages. */
const MANY_MISSED = 2;

/** The top bar's summary of the link, which opens its panel. */
export function LinkHealth(): React.JSX.Element {
  const { status, roundTripMs: heartbeatMs = 0, silentSeconds } = useLink();
  const figures = useLinkHistory(({ samples }) => samples.at(-1)?.rates?.whole.figures) ?? {};
  const roundTripMs = Math.round(figures.roundTripMs || heartbeatMs);
  const loss = Math.round(Math.max(figures.lossIn ?? 0, figures.lossOut ?? 0));
  const missed = missedShare(figures);
  const isMissing = missed >= MANY_MISSED;

  // A browser cannot time a ROS 2 server's socket, and the link to the studio's own bridge says nothing.
  const isDirect = useSource(({ remote }) => remote?.direct !== undefined);
  const sound = isDirect ? 'Direct' : roundTripMs < 1 ? '<1 ms' : `${roundTripMs} ms`;
  const caption = isMissing
    ? `${Math.round(missed)} % missed`
    : loss > 0
      ? `${loss} % loss`
      : 'Round trip';
  const poor = status === 'silent' || roundTripMs > SLOW_MS || isMissing;
  const down = status === 'lost' || status === 'closed';
  return (
    <button
      type="button"
      className="gauge vital link-health"
      title="Open the Link panel"
      data-level={down ? 'error' : poor ? 'warning' : 'good'}
      onClick={openLinkPanel}
    >
      <span>{status === 'sound' && !isDirect ? caption : 'Link'}</span>
      <output className="readout" aria-label="Link health" aria-live="off">
        {down ? 'Lost' : status === 'silent' ? `Silent ${silentSeconds} s` : sound}
      </output>
    </button>
  );
}
