// What is known before the database is opened: which project to open, and whether that went wrong last time.
const LAST = 'sultana.project';
const OPENING = 'sultana.opening';
/** A page that is closed later than this, with a project still opening, is taken to have hung. */
const PATIENCE_MS = 10_000;

function orNothing<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    // Storage is blocked or full: a visit then starts with a new project.
    return undefined;
  }
}

/** This tab's own, if it is being reloaded. */
export function lastProject(): string | undefined {
  return orNothing(() => sessionStorage.getItem(LAST) ?? localStorage.getItem(LAST)) ?? undefined;
}

export function rememberProject(id: string): void {
  orNothing(() => sessionStorage.setItem(LAST, id));
  orNothing(() => localStorage.setItem(LAST, id));
}

export function wasLeftOpening(id: string): boolean {
  return orNothing(() => localStorage.getItem(OPENING)) === id;
}

/** Leaves a mark that only a crash or a hang keeps, up to the first frames of what `open` shows. */
export async function guardOpening<T>(id: string, open: () => Promise<T>): Promise<T> {
  const began = performance.now();
  function leave(): void {
    if (performance.now() - began < PATIENCE_MS) clear();
  }
  function clear(): void {
    removeEventListener('pagehide', leave);
    if (wasLeftOpening(id)) localStorage.removeItem(OPENING);
  }
  orNothing(() => localStorage.setItem(OPENING, id));
  addEventListener('pagehide', leave);
  try {
    return await open();
  } finally {
    // A hidden page draws no frames.
    await new Promise((drawn) => {
      requestAnimationFrame(() => requestAnimationFrame(drawn));
      setTimeout(drawn, 1000);
    });
    clear();
  }
}
