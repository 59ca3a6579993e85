import { withoutTokens } from '../worker/network/admission.ts';

/** Control characters, and the marks that reorder a line. */
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const PROGRESS_INTERVAL_MS = 1000;

export interface Stream {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** All output passes through here, so that a name in a user's file cannot drive the terminal. */
export class Terminal {
  readonly #stdout: Stream;
  readonly #stderr: Stream;
  #progressDueMs = performance.now() + PROGRESS_INTERVAL_MS;
  #progressShown = false;

  constructor(stdout: Stream, stderr: Stream) {
    this.#stdout = stdout;
    this.#stderr = stderr;
  }

  /** Results, on standard output. */
  print(lines: readonly string[]): void {
    this.#clearProgress();
    this.#stdout.write(lines.map((line) => `${escape(line)}\n`).join(''));
  }

  /** The escapes are JSON's own, so the value is unchanged. */
  printJson(value: unknown): void {
    this.print([JSON.stringify(value)]);
  }

  /** Warnings and refusals, on standard error. A misplaced token is not repeated. */
  report(message: string): void {
    this.#clearProgress();
    this.#stderr.write(`${escape(withoutTokens(message))}\n`);
  }

  /** Whether a person reads standard output. */
  get isInteractive(): boolean {
    return this.#stdout.isTTY ?? false;
  }

  /** Block characters, on standard error: white on black, whatever the terminal's own colours. */
  picture(lines: readonly string[]): void {
    const [on, off] = this.#stderr.isTTY ? ['\x1b[97;40m', '\x1b[0m'] : ['', ''];
    this.#clearProgress();
    this.#stderr.write(lines.map((line) => `${on}${escape(line)}${off}\n`).join(''));
  }

  /** Call it as often as is handy: short work shows nothing, and long work one line a second. */
  progress(describe: () => string): void {
    const nowMs = performance.now();
    if (nowMs < this.#progressDueMs) return;
    this.#progressDueMs = nowMs + PROGRESS_INTERVAL_MS;
    this.#clearProgress();
    this.#progressShown = this.#stderr.isTTY ?? false;
    this.#stderr.write(escape(describe()) + (this.#progressShown ? '' : '\n'));
  }

  #clearProgress(): void {
    if (this.#progressShown) this.#stderr.write('\r\x1b[K');
    this.#progressShown = false;
  }
}

function escape(line: string): string {
  return line.replace(
    UNSAFE,
    (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Rows with their columns lined up. */
export function table(rows: readonly string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}

/** To the micrometre or milligram, with no trailing zeros. */
export function formatNumbers(values: Iterable<number>): string {
  return Array.from(values, (value) => Number(value.toFixed(6))).join(' ');
}
