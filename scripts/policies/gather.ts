// Puts our trained policies into the source, so that a robot node has them wherever it runs.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = 'public/policies';

export function gatherPolicies(outDir: string): void {
  const files = readdirSync(FOLDER)
    .sort()
    .flatMap((robot) => [`${robot}/policy.onnx`, `${robot}/policy.yaml`])
    .filter((path) => existsSync(join(FOLDER, path)))
    .map((path) => [path, readFileSync(join(FOLDER, path), 'base64')]);
  mkdirSync(outDir, { recursive: true });
  writeFileSync(
    join(outDir, 'policies.ts'),
    `// Generated from ${FOLDER}. Do not edit.\n\n` +
      `export const POLICY_FILES: Record<string, string> = ${JSON.stringify(Object.fromEntries(files))};\n`,
  );
}
