export interface Column {
  title: string;
  /** In seconds, rising. */
  times: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}

/** A row for each moment, counted from the first. Series of one topic share their rows. */
export function toCsv(columns: readonly Column[]): string {
  const next = columns.map(() => 0);
  const earliest = (): number =>
    Math.min(...columns.map(({ times }, i) => times[next[i]] ?? Infinity));
  const lines = [['time (s)', ...columns.map(({ title }) => title)].map(textCell).join()];
  for (let start = earliest(), time = start; time < Infinity; time = earliest()) {
    const cells = columns.map(({ times, values }, i) => {
      const value = times[next[i]] === time ? values[next[i]++] : NaN;
      return Number.isFinite(value) ? String(value) : '';
    });
    if (cells.some(Boolean)) lines.push([(time - start).toFixed(6), ...cells].join());
  }
  return `${lines.join('\r\n')}\r\n`;
}
