import { sinCos } from '../../math/scalar.ts';
import { Stream, uniformAt } from './chance.ts';
import { secondsOf, type Push, type RolloutSettings } from './settings.ts';

/** The exact pushes and the random ones, earliest first. A gap is ½ to 1½ times the mean. */
export function schedulePushes(settings: RolloutSettings): Push[] {
  const { seed = 0, pushes = [], randomPushes } = settings;
  const seconds = secondsOf(settings);
  const all = [...pushes];
  for (let i = 0, time = 0; randomPushes && randomPushes.speed > 0 && time < seconds; i++) {
    const { speed, every } = randomPushes;
    time += every * (0.5 + uniformAt(seed, Stream.pushes, i, 0));
    const [sin, cos] = sinCos(2 * Math.PI * uniformAt(seed, Stream.pushes, i, 1));
    all.push({ time, velocity: [speed * cos, speed * sin, 0] });
  }
  return all.filter(({ time }) => time < seconds).sort((a, b) => a.time - b.time);
}
