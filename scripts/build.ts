// Usage: tsx scripts/build.ts [--if-stale] [messages] [policies] [engine] [library] [site]
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

interface Target {
  inputs: string[];
  /** Holds the hash of the inputs that the output beside it was built from. */
  stamp: string;
  build(): Promise<void>;
}

const SETTINGS = ['package-lock.json', 'scripts'];

const targets: Record<string, Target> = {
  messages: {
    inputs: [...SETTINGS, 'messages'],
    stamp: 'worker/messages/generated/.inputs',
    async build() {
      const { gatherMessages } = await import('./messages/gather.ts');
      gatherMessages('worker/messages/generated');
    },
  },
  policies: {
    inputs: [...SETTINGS, 'public/policies'],
    stamp: 'worker/learning/generated/.policy-inputs',
    async build() {
      const { gatherPolicies } = await import('./policies/gather.ts');
      gatherPolicies('worker/learning/generated');
    },
  },
  engine: {
    inputs: [...SETTINGS, 'asconfig.json', 'wasm'],
    stamp: 'worker/simulation/generated/.inputs',
    async build() {
      const { compileModule } = await import('./engine/compile.ts');
      await compileModule('physics', 'worker/simulation/generated');
      await compileModule('control', 'worker/learning/generated');
      await compileModule('transport', 'worker/transport/generated');
    },
  },
  library: {
    inputs: [
      ...SETTINGS,
      'vite.library.config.ts',
      'wasm',
      'messages',
      'worker',
      'cli',
      'web/viewer',
      'web/files/images.ts',
    ],
    stamp: 'dist/lib/.inputs',
    async build() {
      await bundle('vite.library.config.ts');
      chmodSync('dist/lib/cli.js', 0o755);
      const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'];
      execFileSync(process.execPath, tsc, { stdio: 'inherit' });
    },
  },
  site: {
    inputs: [
      ...SETTINGS,
      'vite.config.ts',
      'index.html',
      'wasm',
      'messages',
      'worker',
      'web',
      'public',
    ],
    stamp: 'dist/.site-inputs',
    build: () => bundle('vite.config.ts'),
  },
};

async function bundle(configFile: string): Promise<void> {
  const { build } = await import('vite');
  await build({ configFile, logLevel: 'warn' });
}

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function hashOf(inputs: string[]): string {
  const hash = createHash('sha256');
  for (const file of inputs.filter(existsSync).flatMap(filesUnder)) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { values, positionals } = parseArgs({
  options: { 'if-stale': { type: 'boolean' } },
  allowPositionals: true,
});

// Nothing in worker/ compiles without all the generated source, so it is built together.
const asked = positionals.length > 0 ? positionals : Object.keys(targets);
for (const name of new Set(asked.includes('engine') ? ['messages', 'policies', ...asked] : asked)) {
  const target = targets[name];
  const hash = hashOf(target.inputs);
  const current = existsSync(target.stamp) && readFileSync(target.stamp, 'utf8') === hash;
  if (current && values['if-stale']) continue;
  console.error(`Building the ${name}…`);
  await target.build();
  mkdirSync(dirname(target.stamp), { recursive: true });
  writeFileSync(target.stamp, hash);
}
