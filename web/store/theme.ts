export type Theme = 'dark' | 'daylight';

const KEY = 'sultana.theme';

/** The theme last chosen here, or else the system's. */
export function preferredTheme(): Theme {
  try {
    const saved = localStorage.getItem(KEY);
    if (saved === 'dark' || saved === 'daylight') return saved;
  } catch {
    // Storage is blocked, so nothing was saved.
  }
  return matchMedia('(prefers-color-scheme: light)').matches ? 'daylight' : 'dark';
}

export function saveTheme(theme: Theme): void {
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // Storage is blocked: the choice lasts for this visit.
  }
}

export function applyTheme(theme: Theme): Theme {
  document.documentElement.dataset.theme = theme;
  // An installed app's title bar. The styles have not loaded at the first call.
  requestAnimationFrame(() =>
    document.querySelector('[name=theme-color]')?.setAttribute('content', readToken('--surface')),
  );
  return theme;
}

/** A value from styles/tokens.css, for what CSS cannot paint. */
export function readToken(name: `--${string}`): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}
