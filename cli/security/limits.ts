// What a stranger may cost. docs/security.md lists the same numbers.
export const SECURITY_LIMITS = {
  codeMs: 10 * 60_000,
  /** Wrong codes, and apart from them wrong tokens. */
  guesses: { windowMs: 60_000, forEach: 5, overall: 30 },
  /** Sockets that have not been admitted. One that is fetching files stays until `longestMs`. */
  lobby: { sockets: 256, waitMs: 10_000, longestMs: 10 * 60_000 },
  requestBytes: 1024,
  linksForEachDevice: 32,
  deviceCharacters: 48,
} as const;
