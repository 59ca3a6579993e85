import { existsSync, readFileSync } from 'node:fs';

const STATUS = '/proc/self/status';

/** Of this process alone. On Linux, `maxRSS` begins at the size of the process that started it. */
export function peakMegabytes(): number {
  const own = existsSync(STATUS) && /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'utf8'));
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) / 1024;
}
