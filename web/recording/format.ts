/** `1:05`, `1:05.3` or `2:01:05`. */
export function formatDuration(seconds: number, decimals: 0 | 1 = 0): string {
  const tenths = Math.floor(10 * seconds + 1e-6);
  const [hours, minutes, whole] = [tenths / 36_000, (tenths / 600) % 60, (tenths / 10) % 60].map(
    Math.floor,
  );
  const parts = hours > 0 ? [hours, minutes, whole] : [minutes, whole];
  const text = parts.map((part, i) => String(part).padStart(i > 0 ? 2 : 1, '0')).join(':');
  return decimals ? `${text}.${tenths % 10}` : text;
}
