/** Works on one item at a time. Of those that come meanwhile, only the newest is kept. */
export function newestOnly<T>(work: (take: () => T) => Promise<void>): (item: T) => void {
  let waiting: { item: T } | undefined;
  let busy = false;

  /** Called as late as the work can, to get the newest. */
  function take(): T {
    const { item } = waiting!;
    waiting = undefined;
    return item;
  }

  function start(): void {
    busy = waiting !== undefined;
    if (busy) void work(take).finally(start);
  }

  return (item) => {
    waiting = { item };
    if (!busy) start();
  };
}
