// `sultana setup` as a user runs it: the built command, in a process of its own.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MANIFEST } from '../cli/workspace/manifest.ts';
import { writeOutputs } from '../cli/workspace/outputs.ts';
import type { Output } from '../cli/workspace/plan.ts';
import { median, report, ROUNDS } from './measure.ts';

const MOST_RATIO = 10;
/** "About a second." */
const MOST_MS = 1500;

/** Packages in repositories of ten, each with two dependencies, five definitions and two copies. */
function sources(packages: number): Output[] {
  return Array.from({ length: packages }, (_, i) => {
    const repository = `src/repository${Math.floor(i / 10)}`;
    const needs = i === 0 ? [] : [i - 1, i >> 1].map((other) => `package${other}`);
    const numbers = 'uint8 IDLE=0\nuint8 BUSY=1\nuint8 state\nfloat64[] values\nfloat32 gain 0.5\n';
    const files = {
      'CMakeLists.txt': [
        ...needs.map((name) => `raisin_find_package(${name} REQUIRED)`),
        `add_library(package${i} src/main.cpp)`,
        `raisin_install(package${i} ${needs.join(' ')})`,
      ].join('\n'),
      'src/main.cpp': '',
      [`include/package${i}/main.hpp`]: '',
      'msg/Reading.msg': `std_msgs/Header header\n${numbers}`,
      'msg/Target.msg': `geometry_msgs/Pose pose\nstring<=32 name\n${numbers}`,
      'msg/Status.msg': `Reading[] readings\nTarget target\n${numbers}`,
      'msg/Summary.msg': `${needs[0] ?? 'package0'}/Status status\nint64[4] counts\n${numbers}`,
      'srv/Configure.srv': `Target target\n${numbers}---\nbool success\nstring message\n`,
      'config/params.yaml': `rate: ${i}\n`,
      'scripts/run.sh': '#!/bin/sh\n',
      '../.git/HEAD': `${'0123456789'.repeat(4)}\n`,
    };
    return Object.entries(files).map(([path, text]) => ({
      path: `${repository}/package${i}/${path}`,
      text,
    }));
  }).flat();
}

interface Round {
  firstMs: number;
  againMs: number;
  /** Of the record of every output. */
  hash: string;
}

function round(packages: number): Round {
  const root = mkdtempSync(join(tmpdir(), 'sultana-bench-'));
  const time = (): number => {
    const start = performance.now();
    execFileSync(process.execPath, ['dist/lib/cli.js', 'setup', root]);
    return performance.now() - start;
  };
  try {
    writeOutputs(root, sources(packages));
    const [firstMs, againMs] = [time(), time()];
    const hash = createHash('sha256').update(readFileSync(join(root, MANIFEST)));
    return { firstMs, againMs, hash: hash.digest('hex').slice(0, 8) };
  } finally {
    rmSync(root, { recursive: true });
  }
}

export async function benchSetup(): Promise<void> {
  const rounds = Array.from({ length: ROUNDS }, () => [round(10), round(100)]);
  const [fewMs, manyMs] = [0, 1].map((size) => median(rounds.map((pair) => pair[size].firstMs)));
  const againMs = median(rounds.map(([, many]) => many.againMs));
  report(
    'setup, 10 to 100 packages',
    `${(manyMs / fewMs).toFixed(1)}× the time (${fewMs.toFixed(0)} to ${manyMs.toFixed(0)} ms)`,
    `at most ${MOST_RATIO}×`,
    manyMs <= MOST_RATIO * fewMs,
  );
  report(
    'setup, 500 definitions',
    `${manyMs.toFixed(0)} ms, and ${againMs.toFixed(0)} ms with nothing to change, outputs ${rounds[0][1].hash}`,
    `at most ${MOST_MS} ms`,
    manyMs <= MOST_MS,
  );
}
