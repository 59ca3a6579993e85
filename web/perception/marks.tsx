// What the sensor panels write over their pictures. React makes the elements, and a timer fills them.
import { COLOR_STOPS, type Range } from '../../worker/perception/color-map.ts';
import { write } from '../controls/format.ts';
import { READING_INTERVAL_MS } from '../store/feed.ts';
import '../styles/perception.css';
import type { Status } from './reception.ts';

export interface Legend {
  range: Range;
  unit: string;
  ramp: 'rising' | 'falling' | 'grey';
}

const COLORS = COLOR_STOPS.map((stop) => `rgb(${stop.join(' ')})`).join();
const RAMPS = {
  rising: `to right,${COLORS}`,
  falling: `to left,${COLORS}`,
  grey: 'to right,#000,#fff',
};

export const AgeMark = (): React.JSX.Element => (
  <output className="age" aria-label="Age" aria-live="off" />
);
export const FaultMark = (): React.JSX.Element => <p className="sensor-fault" />;

export function LegendMark(): React.JSX.Element {
  return (
    <figure className="legend" aria-label="Legend" hidden>
      <span />
      <i />
      <span />
    </figure>
  );
}

export interface Marks extends Status {
  legend?: Legend;
  /** Of video: its codec, size and rates, and a sentence on why it is not better. */
  detail?: string;
  note?: string;
}

function fill(root: HTMLElement, marks: Marks): void {
  const { state, text, fault = '', detail = '', note = '', legend } = marks;
  if (root.dataset.state !== state) root.dataset.state = state;
  write(root.querySelector('.age'), text);
  write(root.querySelector('.sensor-fault'), fault);
  write(root.querySelector('.detail'), detail);
  write(root.querySelector('.note'), note);
  const figure = root.querySelector<HTMLElement>('.legend');
  figure?.toggleAttribute('hidden', !legend);
  if (!figure || !legend) return;
  const [low, high] = legend.range.map((end) => `${end} ${legend.unit}`.replace('-', '−'));
  write(figure.firstElementChild, low);
  write(figure.lastElementChild, high);
  figure.style.setProperty('--ramp', `linear-gradient(${RAMPS[legend.ramp]})`);
}

/** Keeps the marks inside `root` up to date. Returns how to stop. */
export function keepMarks(root: HTMLElement, read: () => Marks | undefined): () => void {
  function update(): void {
    const marks = read();
    if (marks) fill(root, marks);
  }
  update();
  const timer = setInterval(update, READING_INTERVAL_MS);
  return () => clearInterval(timer);
}
