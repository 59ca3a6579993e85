/** The site's folder. */
export const base = new URL(import.meta.env.BASE_URL, location.href).href;
/** The page's script, within that folder. */
export const entry = document
  .querySelector<HTMLScriptElement>('script[type=module][src*="assets/"]')
  ?.src.slice(base.length) as string;
export const TAB_LOCK = `sultana.tab.${base}`;
