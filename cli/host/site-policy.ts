/** The content security policy that the studio runs under. docs/tablet.md gives the reasons. */
export const SITE_POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // A robot may be at any address: its socket, and the request that pairs with it.
  "connect-src 'self' ws: wss: http: https:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  // No other page may frame ours, and so lure a click onto a robot's controls.
  "frame-ancestors 'none'",
].join('; ');
