import { once } from 'node:events';
import { clearScreenDown, createInterface, moveCursor, type Interface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { nameOf } from '../../worker/network/address.ts';
import { toError } from '../../worker/network/errors.ts';
import { execute, findCommand } from './commands.ts';
import { complete } from './completion.ts';
import type { Context, Session } from './session.ts';

const HISTORY_LINES = 1000;
/** Lines that come closer together than this were pasted. */
const PASTE_GAP_MS = 50;

/** Lines that run in order, and stop at the first failure. */
interface Batch {
  lines: string[];
  givenMs: number;
  interrupt: AbortController;
}

/** The prompt stays below whatever is printed, so that `call stop` never waits behind a goal. */
export async function interact(session: Session, input: Readable, output: Writable): Promise<void> {
  const prompt = new Prompt(session, input, output);
  session.printer.notice('"help" lists the commands, and Tab completes them.');
  if (!session.closed.aborted) await once(session.closed, 'abort');
  prompt.close();
}

class Prompt {
  readonly #session: Session;
  readonly #output: Writable;
  readonly #editor: Interface;
  readonly #batches = new Set<Batch>();
  /** A `con` that is under way. What is typed meanwhile is meant for its peer. */
  #connecting?: Batch;
  #enteredMs = -Infinity;

  constructor(session: Session, input: Readable, output: Writable) {
    this.#session = session;
    this.#output = output;
    this.#editor = createInterface({
      input,
      output,
      terminal: true,
      historySize: HISTORY_LINES,
      removeHistoryDuplicates: true,
      completer: (line, done) => void complete(session, line).then((found) => done(null, found)),
    });
    this.#editor.on('line', (line) => this.#enter(line));
    this.#editor.on('SIGINT', () => this.#interrupt());
    this.#editor.on('close', () => session.close());
    session.printer.around = (print) => {
      const rows = this.#erase();
      print();
      // The editor redraws from the row where it believes that the line begins.
      output.write('\n'.repeat(rows));
      this.#draw();
    };
  }

  close(): void {
    for (const { interrupt } of this.#batches) interrupt.abort();
    this.#session.printer.around = (print) => print();
    this.#erase();
    this.#editor.close();
  }

  #enter(line: string): void {
    const nowMs = performance.now();
    const last = [...this.#batches].at(-1);
    const follows = last === this.#connecting || nowMs - this.#enteredMs < PASTE_GAP_MS;
    this.#enteredMs = nowMs;
    this.#draw();
    if (last && follows && !last.interrupt.signal.aborted) last.lines.push(line);
    else void this.#run({ lines: [line], givenMs: nowMs, interrupt: new AbortController() });
  }

  async #run(batch: Batch): Promise<void> {
    const session = this.#session;
    const { lines, givenMs, interrupt } = batch;
    const context: Context = { session, givenMs, signal: interrupt.signal };
    this.#batches.add(batch);
    try {
      for (let line = lines.shift(); line !== undefined; line = lines.shift()) {
        if (findCommand(line.trim().split(/\s/)[0])?.name === 'con') {
          this.#connecting = batch;
          // What still waits its turn was meant for the old peer.
          for (const other of this.#batches) if (other !== batch) other.interrupt.abort();
        }
        await execute(context, line);
        if (this.#connecting === batch) this.#connecting = undefined;
        if (session.closed.aborted) return;
        context.isFollowed = () => lines.length > 0;
      }
    } catch (error) {
      if (session.closed.aborted) return;
      if (!interrupt.signal.aborted) session.printer.notice(toError(error).message);
      if (lines.some((line) => line.trim() !== ''))
        session.printer.notice('The commands after it were not run.');
    } finally {
      this.#batches.delete(batch);
      this.#draw();
    }
  }

  #interrupt(): void {
    const { subscriptions, printer } = this.#session;
    const isBusy = this.#batches.size > 0 || subscriptions.size > 0;
    const isTyping = this.#editor.line !== '';
    for (const { interrupt } of this.#batches) interrupt.abort();
    this.#session.unsubscribe();
    this.#session.peer?.letGo?.();
    this.#editor.write(null, { ctrl: true, name: 'e' });
    this.#editor.write(null, { ctrl: true, name: 'u' });
    if (isBusy) printer.notice('Interrupted.');
    else if (!isTyping) printer.notice('To leave, write "quit" or press Ctrl+D.');
  }

  /** Returns how many rows the cursor went up. */
  #erase(): number {
    const { rows } = this.#editor.getCursorPos();
    moveCursor(this.#output, 0, -rows);
    this.#output.write('\r');
    clearScreenDown(this.#output);
    return rows;
  }

  #draw(): void {
    if (this.#session.closed.aborted) return;
    const connection = this.#session.peer?.connection;
    const name = nameOf(connection?.id ?? '').replace(/\p{C}/gu, '?');
    this.#editor.setPrompt(`${name}${connection?.state === 'reconnecting' ? ' (lost)' : ''}> `);
    this.#editor.prompt(true);
  }
}
