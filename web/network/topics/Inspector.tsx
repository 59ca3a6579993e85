import { useEffect, useState } from 'react';
import type { Codec } from '../../../worker/messages/codec.ts';
import type { Message } from '../../../worker/messages/definition.ts';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { Fault } from '../../controls/TextBox.tsx';
import { addSeries, removeSeries, usePlots } from '../../store/plots.ts';
import { topicCodec, topicKey, type TopicRef, followTopic } from '../../store/topics.ts';
import { revealPanel } from '../../store/view.ts';
import { type FieldPath, formatPath } from '../field-path.ts';
import { formatRate, formatSize } from '../format.ts';
import { MessageTree } from '../MessageTree.tsx';
import type { ListedTopic } from './list-topics.ts';
import { type Traffic, TrafficMeter } from './traffic.ts';

/** As fast as a number can be read. */
const REFRESH_MS = 150;

interface Heard {
  codec: Codec;
  message: Message;
  bytes: number;
  traffic?: Traffic;
}

function useLatest({ name, own }: TopicRef, paused: boolean): Heard | undefined {
  const [shown, setShown] = useState<Heard>();
  useEffect(() => {
    if (paused) return undefined;
    const meter = new TrafficMeter();
    let latest: Heard | undefined;
    const stop = followTopic({ name, own }, (message, { ageMs, bytes }) => {
      const codec = topicCodec({ name, own });
      meter.add(performance.now() - ageMs, bytes);
      if (codec) latest = { codec, message, bytes };
    });
    const timer = setInterval(() => {
      const traffic = meter.read(performance.now());
      if (!latest || latest.traffic?.hz === traffic.hz) return;
      latest = { ...latest, traffic };
      setShown(latest);
    }, REFRESH_MS);
    return () => {
      stop();
      clearInterval(timer);
    };
  }, [name, own, paused]);
  return shown;
}

function describe({ codec, bytes, traffic }: Heard): string {
  const flow = traffic?.hz
    ? [formatRate(traffic.hz), `${formatSize(traffic.bytesPerSecond)}/s`]
    : [];
  return [...flow, formatSize(bytes), codec.type.split('/').at(-1)].join(' · ');
}

interface InspectorProps {
  topic: ListedTopic;
  onClose: () => void;
}

/** The latest message of one topic. */
export function Inspector({ topic, onClose }: InspectorProps): React.JSX.Element {
  const [paused, setPaused] = useState(false);
  const [fault, setFault] = useState<string>();
  const heard = useLatest(topic, paused);
  const plotted = usePlots((plots) => plots.series).filter(
    (series) => topicKey(series.topic) === topic.key,
  );
  const find = (key: string): (typeof plotted)[number] | undefined =>
    plotted.find(({ path }) => formatPath(path) === key);

  function toggle(path: FieldPath): void {
    const series = find(formatPath(path));
    setFault(series ? undefined : addSeries(topic, path));
    if (series) removeSeries(series);
    else revealPanel('plots');
  }

  return (
    <section className="panel inspector" aria-label="Inspector">
      <header className="bar">
        <Button icon="back" label="Back to the topics" onClick={onClose} />
        <div className="heading">
          <h3 className="name">{topic.name}</h3>
          <span className="name" title={`${topic.type}, from ${topic.node}`}>
            {heard ? describe(heard) : topic.type}
          </span>
        </div>
        <Button
          icon="pause"
          label="Hold this message"
          pressed={paused}
          onClick={() => setPaused(!paused)}
        />
      </header>
      <Fault text={fault} />
      <div className="scroller" tabIndex={0}>
        {heard ? (
          <MessageTree
            label="Message"
            codec={heard.codec}
            message={heard.message}
            plotting={{ has: (key) => find(key) !== undefined, toggle }}
          />
        ) : (
          <Empty icon="pulse" title="No message yet">
            The next one on this topic appears here. Press any number in it to plot that.
          </Empty>
        )}
      </div>
    </section>
  );
}
