// The programs that the tests need and npm does not have.
import { spawnSync } from 'node:child_process';

/** By the name of Debian's package: what people call it, and where else to get it. */
const PACKAGES = {
  'chromium-headless-shell': ['Chromium', 'install Chrome, or set SULTANA_CHROMIUM to its path'],
  ffmpeg: ['FFmpeg', 'see https://ffmpeg.org/download.html'],
  'redis-server': ['Redis', 'see https://redis.io/downloads'],
};

export type SystemPackage = keyof typeof PACKAGES;

/** Installs them with apt, if this process may. Look for them again afterwards. */
export function installPackages(names: readonly SystemPackage[]): void {
  if (names.length === 0 || process.getuid?.() !== 0) return;
  // The tests start servers of their own, so systemd is not to start one now.
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', SYSTEMD_OFFLINE: '1' };
  const apt = (...args: string[]): boolean =>
    spawnSync('apt-get', args, { stdio: 'inherit', env }).status === 0;
  const install = (...some: SystemPackage[]): boolean =>
    apt('install', '--yes', '--no-install-recommends', ...some);
  console.error(`Installing ${names.map((name) => PACKAGES[name][0]).join(' and ')}…`);
  // One source that is down fails the update, and the others may still have the package.
  apt('update');
  // apt installs none if it lacks one.
  if (!install(...names) && names.length > 1) for (const name of names) install(name);
}

export function howToGet(name: SystemPackage): string {
  const [title, otherwise] = PACKAGES[name];
  return `${title} is missing, and could not be installed. On Debian, run "sudo apt-get install ${name}". Elsewhere, ${otherwise}.`;
}
