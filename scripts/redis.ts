// Installs Debian's Redis for the tests of `sultana worker`, where it is missing and that can be done.
import { spawnSync } from 'node:child_process';
import { hasRedis } from '../testing/redis.ts';

function install(): void {
  // The tests start servers of their own, so systemd is not to start one now.
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', SYSTEMD_OFFLINE: '1' };
  const apt = (...args: string[]): boolean =>
    spawnSync('apt-get', args, { stdio: 'inherit', env }).status === 0;
  console.error('No redis-server was found. Installing it…');
  if (apt('update')) apt('install', '--yes', '--no-install-recommends', 'redis-server');
}

if (!hasRedis() && process.getuid?.() === 0) install();
if (!hasRedis()) console.error('There is no redis-server on the PATH, so its tests will skip.');
