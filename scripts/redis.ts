// Installs Debian's Redis for the tests of `sultana worker`, where it is missing and that can be done.
import { hasRedis } from '../testing/redis.ts';
import { installPackage } from './apt.ts';

if (!hasRedis()) installPackage('redis-server');
if (!hasRedis()) console.error('There is no redis-server on the PATH, so its tests will skip.');
