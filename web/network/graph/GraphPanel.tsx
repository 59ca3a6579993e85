import { useCallback, useState } from 'react';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { usePeer } from '../../store/network.ts';
import { useOwnEndpoints } from '../../store/topics.ts';
import { More, SearchInput } from '../inputs.tsx';
import { NoRobot } from '../NoRobot.tsx';
import { matcher } from '../search.ts';
import { layOut } from './graph-layout.ts';
import { channelsOf } from './graph.ts';
import { GraphView } from './GraphView.tsx';

const PAGE = 200;

export function GraphPanel(): React.JSX.Element {
  const { connection, open, endpoints } = usePeer();
  const own = useOwnEndpoints();
  const [query, setQuery] = useState('');
  const [withServices, setWithServices] = useState(false);
  const [shown, setShown] = useState(PAGE);
  const [room, setRoom] = useState(0);
  const measure = useCallback((frame: HTMLElement | null) => {
    if (!frame) return undefined;
    const observer = new ResizeObserver(() => setRoom(frame.clientWidth));
    observer.observe(frame);
    return () => observer.disconnect();
  }, []);
  if (!connection || !open) return <NoRobot />;

  const matches = matcher(query);
  const channels = channelsOf([...endpoints, ...own], connection.id).filter(
    ({ kind, name, type, from, to }) =>
      (withServices || kind === 'topic') &&
      matches(name, type, ...[...from, ...to].map((node) => node.name)),
  );

  return (
    <section className="panel" aria-label="Graph">
      <header className="bar">
        <SearchInput label="Search the graph" value={query} onChange={setQuery} />
        <Button
          icon="list"
          label="Services"
          hint="Also show services and actions"
          captioned
          pressed={withServices}
          onClick={() => setWithServices(!withServices)}
        />
      </header>
      <div ref={measure} className="scroller" tabIndex={0}>
        {channels.length > 0 ? (
          <GraphView {...layOut(channels.slice(0, shown), room)} />
        ) : (
          <Empty icon="search" title="Nothing to draw">
            Search for part of a node, a topic or a type, or show the services too.
          </Empty>
        )}
        {channels.length > shown && (
          <More left={channels.length - shown} onClick={() => setShown(shown + PAGE)} />
        )}
      </div>
    </section>
  );
}
