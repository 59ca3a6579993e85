// Numbers that change as one reads them.

/** At most `digits` significant digits, but all of a whole part, and a true minus sign. */
export function significant(value: number, digits: number): string {
  const size = Math.abs(value);
  const whole = size >= 10 ** digits && size < 1e15;
  const rounded = whole ? Math.round(value) : Number(value.toPrecision(digits));
  const tiny = size > 0 && size < 1e-4;
  return (tiny ? value.toExponential(2) : String(rounded)).replace(/^-/, '−');
}

/** The fewest digits that are the same float32. */
export function shortestFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Object.is(Math.fround(short), value)) return short;
  }
  return value;
}

export function formatRate(hz: number): string {
  return `${hz.toFixed(hz > 0 && hz < 100 ? 1 : 0)} Hz`;
}

export function formatSize(bytes: number): string {
  const power = bytes < 999.5 ? 0 : bytes < 999_500 ? 1 : bytes < 999_500_000 ? 2 : 3;
  const scaled = power === 0 ? Math.round(bytes) : bytes / 1000 ** power;
  return `${significant(scaled, 3)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

/** A time from `Date.now`, as the device writes it. */
export function formatWhen(timeMs: number): string {
  return new Date(timeMs).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

export function abridged(text: string, characters: number): string {
  return text.length > characters ? `${text.slice(0, characters)}…` : text;
}
