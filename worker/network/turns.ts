// Sending a camera to twenty watchers in one go would keep the thread from its driver for all that time.

/** Does the work later, and once however often it is given meanwhile. */
export type Defer = (work: () => void) => void;

/** One piece of work to each turn of the event loop, so that sockets are read between any two. */
export function takeTurns(nextTurn: (work: () => void) => unknown): Defer {
  const waiting = new Set<() => void>();
  function turn(): void {
    const [work] = waiting;
    waiting.delete(work);
    if (waiting.size > 0) nextTurn(turn);
    work();
  }
  return (work) => {
    if (waiting.size === 0) nextTurn(turn);
    waiting.add(work);
  };
}
