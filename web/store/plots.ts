// The plotted series. They are recorded for as long as they are listed, and outside React.
import { create } from 'zustand';
import { type FieldPath, formatPath, numberAt, unitAt } from '../network/field-path.ts';
import { Trace } from '../network/plots/trace.ts';
import { replayTime, useReplay } from '../recording/clock.ts';
import { onLinkEnd, topicCodec, topicKey, type TopicRef, followTopic } from './topics.ts';

export const MOST_SERIES = 16;

export interface Series {
  topic: TopicRef;
  path: FieldPath;
  label: string;
  unit: string;
  /** Which colour and dash it has. It keeps that when others come and go. */
  pen: number;
  trace: Trace;
}

interface PlotsState {
  series: readonly Series[];
  seconds: number;
  /** While paused: when that began, and a copy of each trace as it then was. */
  held?: { time: number; traces: ReadonlyMap<Series, Trace> };
}

export const usePlots = create<PlotsState>(() => ({ series: [], seconds: 10 }));

/** One subscription for each topic, so that its series have the same times. */
const watched = new Map<string, () => void>();

function now(): number {
  return replayTime() ?? performance.now() / 1000;
}

function seriesOf(key: string): Series[] {
  return usePlots.getState().series.filter(({ topic }) => topicKey(topic) === key);
}

/** Returns the reason, if it cannot. */
export function addSeries({ name, own }: TopicRef, path: FieldPath): string | undefined {
  const topic = { name, own };
  const [key, field, codec] = [topicKey(topic), formatPath(path), topicCodec(topic)];
  const { series } = usePlots.getState();
  const unit = codec && unitAt(codec, path);
  if (unit === undefined) return `${name} has no number at ${field}.`;
  if (seriesOf(key).some((other) => formatPath(other.path) === field))
    return 'That is plotted already.';
  if (series.length >= MOST_SERIES) return `A plot has at most ${MOST_SERIES} series. Remove one.`;

  plot(topic, path, unit);
  return undefined;
}

/** Their topics need not be there yet. */
export function replaceSeries(all: [topic: TopicRef, path: FieldPath, unit: string][]): void {
  for (const series of usePlots.getState().series) removeSeries(series);
  for (const series of all) plot(...series);
}

function plot(topic: TopicRef, path: FieldPath, unit: string): void {
  const [key, { series }] = [topicKey(topic), usePlots.getState()];
  let pen = 0;
  while (series.some((other) => other.pen === pen)) pen++;
  const added = {
    topic,
    path,
    label: `${topic.name}.${formatPath(path)}`,
    unit,
    pen,
    trace: new Trace(),
  };
  usePlots.setState({ series: [...series, added], held: undefined });
  if (watched.has(key)) return;
  const stop = followTopic(topic, (message, { ageMs }) => {
    const time = now() - ageMs / 1000;
    for (const one of seriesOf(key)) one.trace.add(time, numberAt(message, one.path));
  });
  watched.set(key, stop);
}

export function removeSeries(removed: Series): void {
  const key = topicKey(removed.topic);
  usePlots.setState(({ series }) => ({ series: series.filter((one) => one !== removed) }));
  if (seriesOf(key).length > 0) return;
  watched.get(key)?.();
  watched.delete(key);
}

export function setPlotSeconds(seconds: number): void {
  usePlots.setState({ seconds });
}

/** Recording goes on behind a paused plot. */
export function togglePlotPause(): void {
  usePlots.setState(({ series, held }) => ({
    held: held
      ? undefined
      : { time: now(), traces: new Map(series.map((one) => [one, one.trace.copy()])) },
  }));
}

/** The span of time on show, and the trace that each series is drawn from. */
export function plotView(): { from: number; to: number; traceOf: (series: Series) => Trace } {
  const { seconds, held } = usePlots.getState();
  const to = held?.time ?? now();
  return { from: to - seconds, to, traceOf: (one) => held?.traces.get(one) ?? one.trace };
}

useReplay.subscribe(({ replay }, before) => {
  if (replay?.seeks === before.replay?.seeks) return;
  for (const { trace } of usePlots.getState().series) trace.clear();
});

onLinkEnd((replaced) => {
  for (const { trace } of usePlots.getState().series) {
    if (replaced) trace.clear();
    else trace.add(now(), NaN);
  }
});
