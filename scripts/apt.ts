import { spawnSync } from 'node:child_process';

/** Installs one of Debian's packages, if this process may. */
export function installPackage(name: string): void {
  if (process.getuid?.() !== 0) return;
  // The tests start servers of their own, so systemd is not to start one now.
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', SYSTEMD_OFFLINE: '1' };
  const apt = (...args: string[]): boolean =>
    spawnSync('apt-get', args, { stdio: 'inherit', env }).status === 0;
  console.error(`No ${name} was found. Installing it…`);
  if (apt('update')) apt('install', '--yes', '--no-install-recommends', name);
}
