// Lints wasm/. The linter cannot parse AssemblyScript's decorators, so it gets a copy without them.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { readKernelSources } from './compile.ts';

const DECORATOR = /@(?:inline|unmanaged|embed|(?:operator|external)\('[^)]*\))/g;

const copy = mkdtempSync(join(tmpdir(), 'sultana-lint-'));
for (const [path, source] of readKernelSources()) {
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  writeFileSync(
    join(copy, path),
    source.replace(DECORATOR, (found) => ' '.repeat(found.length)),
  );
}
copyFileSync('wasm/oxlint.json', join(copy, '.oxlintrc.json'));

const oxlint = resolve('node_modules/oxlint/bin/oxlint');
const { status } = spawnSync(process.execPath, [oxlint, '--deny-warnings'], {
  cwd: copy,
  stdio: 'inherit',
});
rmSync(copy, { recursive: true });
process.exit(status ?? 1);
