import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { Class, FunctionPrototype, PropertyPrototype, type Program } from 'assemblyscript';
import { Transform } from 'assemblyscript/transform';
import { deflateSync } from 'fflate';
import { expandEmbeds, readStructs } from './structs.ts';
import { writeExports, writeViews, type OffsetOf } from './views.ts';

const HEADER = '// Generated from wasm/ by scripts/engine. Do not edit.\n\n';

/** The AssemblyScript source, by path. */
export function readKernelSources(): Map<string, string> {
  const names = readdirSync('wasm', { recursive: true, encoding: 'utf8' }).sort();
  const paths = names.filter((name) => name.endsWith('.ts')).map((name) => join('wasm', name));
  return new Map(paths.map((path) => [path, readFileSync(path, 'utf8').replaceAll('\r\n', '\n')]));
}

function compiledLayout(program: Program): OffsetOf {
  const classes = [...program.instancesByName.values()].filter((e) => e instanceof Class);
  return (struct, field) => {
    const compiled = classes.find(
      ({ name, isDeclaredInLibrary }) => name === struct && !isDeclaredInLibrary,
    );
    if (compiled && field === undefined) return compiled.nextMemoryOffset;
    const member = compiled?.getMember(field ?? '');
    if (member instanceof PropertyPrototype && member.instance) return member.instance.memoryOffset;
    throw new Error(`The compiler has no layout for ${struct}.${field}.`);
  };
}

function exportedFunctions(program: Program, module: string): Map<string, string[]> {
  const signatures = new Map<string, string[]>();
  for (const [name, element] of program.filesByName.get(`wasm/${module}/index`)?.exports ?? []) {
    if (!(element instanceof FunctionPrototype)) continue;
    signatures.set(
      name,
      element.functionTypeNode.parameters.map((p) => p.name.text),
    );
  }
  return signatures;
}

/** Compiles a folder of wasm/, and writes the binary and its layout into `outDir` as TypeScript. */
export async function compileModule(module: string, outDir: string): Promise<void> {
  const folders = ['wasm', join('wasm', 'math')];
  const own = [...readKernelSources()].filter(
    ([path]) => folders.includes(dirname(path)) || path.startsWith(join('wasm', module)),
  );
  const files = new Map(own.map(([path, text]) => [resolve(path), text]));
  const sources = [...files.values()];
  const structs = readStructs(sources);
  const write = (name: string, text: string): void =>
    writeFileSync(join(outDir, name), `${HEADER}${text}\n`);

  class WriteLayout extends Transform {
    override afterCompile(): void {
      const views = writeViews(sources, structs, compiledLayout(this.program));
      write('layout.ts', `${views}\n\n${writeExports(exportedFunctions(this.program, module))}`);
    }
  }

  mkdirSync(outDir, { recursive: true });
  // Function names make a profile readable, and cost size.
  const flags = process.env.SULTANA_PROFILE ? ['--debug'] : [];
  const stderr = asc.createMemoryStream();
  const { error } = await asc.main([`wasm/${module}/index.ts`, '--outFile', 'out.wasm', ...flags], {
    stderr,
    // The compiler wants the class, though its typings ask for an instance.
    transforms: [WriteLayout as unknown as Transform],
    readFile(name, baseDir) {
      const path = resolve(baseDir, name);
      if (name.endsWith('asconfig.json')) return readFileSync(path, 'utf8');
      const source = files.get(path);
      return source === undefined ? null : expandEmbeds(source, structs);
    },
    writeFile(_name, contents) {
      // Inlined, so that the same module loads in Node, in a worker and through any bundler.
      // Deflated first, since a server's compression does badly on base64.
      const packed = Buffer.from(deflateSync(Buffer.from(contents), { level: 9, mem: 12 }));
      write('binary.ts', `export const BINARY: string = '${packed.toString('base64')}';`);
    },
  });
  const diagnostics = stderr.toString();
  if (error || diagnostics.includes('WARNING'))
    throw new Error(`${diagnostics}\n${error?.message ?? ''}`);
}
