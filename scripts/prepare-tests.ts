// Installs the programs that some unit tests need, or says how to.
import { hasFfmpeg } from '../testing/ffmpeg.ts';
import { hasRedis } from '../testing/redis.ts';
import { howToGet, installPackages, type SystemPackage } from './system-packages.ts';

function missing(): SystemPackage[] {
  const found = [['ffmpeg', hasFfmpeg()] as const, ['redis-server', hasRedis()] as const];
  return found.flatMap(([name, isFound]) => (isFound ? [] : name));
}

installPackages(missing());
for (const name of missing()) console.error(`${howToGet(name)} Until then its tests skip.`);
