/**
 * Runs in the page. A software renderer would spend every core on smooth edges and on frames that no
 * test looks at, so the page gets no multisampling, and a rest after each frame.
 */
export function drawSparingly(): void {
  const REST_MS = 100;
  const nextFrame = requestAnimationFrame.bind(window);
  const waiting = new Map<number, FrameRequestCallback>();
  let lastId = 0;
  let isDue = false;

  function draw(timeMs: number): void {
    isDue = false;
    for (const [id, callback] of Array.from(waiting)) if (waiting.delete(id)) callback(timeMs);
  }
  window.requestAnimationFrame = (callback) => {
    waiting.set(++lastId, callback);
    if (!isDue) setTimeout(() => nextFrame(draw), REST_MS);
    isDue = true;
    return lastId;
  };
  window.cancelAnimationFrame = (id) => void waiting.delete(id);

  const canvas = HTMLCanvasElement.prototype;
  // oxlint-disable-next-line typescript/unbound-method -- The proxy passes its own `this` on.
  canvas.getContext = new Proxy(canvas.getContext, {
    apply: (getContext, self, [kind, options]: [string, object?]): unknown =>
      Reflect.apply(getContext, self, [kind, { ...options, antialias: false }]),
  });
}
