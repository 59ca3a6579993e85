// Usage: tsx scripts/build.ts [--if-stale] [engine] [library] [site]
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { InlineConfig, Plugin } from 'vite';
import { licenceText, notePackages } from './licences.ts';

interface Target {
  inputs: string[];
  /** Holds the hash of the inputs that the output beside it was built from. */
  stamp: string;
  build(): Promise<void>;
}

const SETTINGS = ['package-lock.json', 'scripts'];
/** Nothing in worker/ compiles without all the generated source, so it is built together. */
const ENGINE = ['messages', 'policies', 'physics', 'control', 'transport'];

/** The slowest part of a build, so it depends on as little as it can. */
function wasmModule(module: string, outDir: string): Target {
  const compiler = ['node_modules/assemblyscript/package.json', 'asconfig.json', 'scripts/engine'];
  return {
    inputs: [...compiler, 'wasm/memory.ts', 'wasm/math', `wasm/${module}`],
    stamp: `${outDir}/.inputs`,
    async build() {
      const { compileModule } = await import('./engine/compile.ts');
      await compileModule(module, outDir);
    },
  };
}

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
  physics: wasmModule('physics', 'worker/simulation/generated'),
  control: wasmModule('control', 'worker/learning/generated'),
  transport: wasmModule('transport', 'worker/transport/generated'),
  library: {
    inputs: [
      ...SETTINGS,
      'vite.library.config.ts',
      'tsconfig.types.json',
      'worker',
      'cli',
      'web/viewer',
      'web/files/images.ts',
    ],
    stamp: 'dist/.library-inputs',
    async build() {
      await bundle({ configFile: 'vite.library.config.ts' });
      chmodSync('dist/lib/cli.js', 0o755);
      rmSync('dist/types', { recursive: true, force: true });
      const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'];
      execFileSync(process.execPath, tsc, { stdio: 'inherit' });
    },
  },
  site: {
    inputs: [...SETTINGS, 'vite.config.ts', 'index.html', 'worker', 'web', 'public'],
    stamp: 'dist/.site-inputs',
    async build() {
      const bundled = new Set<string>();
      const plugins = (): Plugin[] => [notePackages(bundled)];
      await bundle({ configFile: 'vite.config.ts', plugins: plugins(), worker: { plugins } });
      writeFileSync('dist/site/licences.txt', licenceText(bundled));
    },
  },
};

async function bundle(config: InlineConfig): Promise<void> {
  const { build } = await import('vite');
  await build({ ...config, logLevel: 'warn' });
}

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !name.endsWith('.test.ts'))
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

const asked = positionals.length > 0 ? positionals : Object.keys(targets);
for (const name of new Set(asked.flatMap((given) => (given === 'engine' ? ENGINE : given)))) {
  const target = targets[name];
  const hash = hashOf(target.inputs);
  const current = existsSync(target.stamp) && readFileSync(target.stamp, 'utf8') === hash;
  if (current && values['if-stale']) continue;
  console.error(`Building the ${name}…`);
  await target.build();
  mkdirSync(dirname(target.stamp), { recursive: true });
  writeFileSync(target.stamp, hash);
}
