import type { BridgeStatus } from '../../worker/bridge/status.ts';
import type { Terminal } from '../terminal.ts';

/** Lines that are remembered, so that a problem which comes and goes is told once. */
const MOST_TOLD = 1000;

/** Gives the function that tells what is new in each status. */
export function logStatus(terminal: Terminal): (status: BridgeStatus) => void {
  const told = new Set<string>();
  let lastLink = '';
  return ({ upstream, connected, error, protocol, profile, profile_origin, problems }) => {
    const link = connected
      ? `Connected to ${upstream} by ${protocol}, with the ${profile_origin} profile ${profile}.`
      : error && `warning: ${error} The bridge keeps trying.`;
    if (link !== lastLink && link !== '') terminal.report(link);
    lastLink = link;
    for (const { subject, cause, remedy } of problems) {
      const line = `warning: ${subject}: ${cause} ${remedy}`;
      if (told.has(line)) continue;
      if (told.size >= MOST_TOLD) told.clear();
      told.add(line);
      terminal.report(line);
    }
  };
}
