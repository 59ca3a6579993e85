// With a PATH that has nothing on it but a stand-in for apt-get.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../cli/testing/harness.ts';

/** Its sources have Redis, and no FFmpeg. */
const APT = `#!/bin/sh
echo "$*" >> "$PATH/log"
case "$*" in
  *ffmpeg*) exit 100 ;;
  *redis-server) echo '#!/bin/sh' > "$PATH/redis-server"; /bin/chmod +x "$PATH/redis-server" ;;
esac`;

function prepareAs(uid) {
  const PATH = folderWith({ 'apt-get': APT });
  chmodSync(join(PATH, 'apt-get'), 0o755);
  const preloads = [
    '--import',
    'tsx',
    '--import',
    `data:text/javascript,process.getuid=()=>${uid}`,
  ];
  const { status, stderr } = spawnSync(
    process.execPath,
    [...preloads, 'scripts/prepare-tests.ts'],
    {
      env: { PATH },
      encoding: 'utf8',
    },
  );
  const log = join(PATH, 'log');
  return { status, stderr, log: existsSync(log) ? readFileSync(log, 'utf8') : '' };
}

it('installs what apt has, and says how to get the rest', () => {
  const { status, stderr, log } = prepareAs(0);
  expect([status, log.match(/update/g).length]).toEqual([0, 1]);
  expect(stderr).toMatch(/FFmpeg is missing.*apt-get install ffmpeg.*ffmpeg\.org/);
  expect(stderr).not.toContain('Redis is missing');
});

it('only says how, to a user who may not install', () => {
  const { status, stderr, log } = prepareAs(1000);
  expect([status, log]).toEqual([0, '']);
  expect(stderr).toMatch(/FFmpeg is missing.*\nRedis is missing/);
});
