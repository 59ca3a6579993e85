// Left to itself, the bundler cuts what a first visit needs into a hundred files that compress badly.
import { resolve } from 'node:path';
import { normalizePath } from 'vite';

interface Graph {
  getModuleInfo(id: string): { importedIds: readonly string[] } | null;
}

/** The threads of a first visit. */
const THREADS = Object.entries({
  page: 'web/main.tsx',
  simulation: 'worker/simulation.worker.ts',
  import: 'worker/import.worker.ts',
}).map(([name, path]) => ({ name, entry: normalizePath(resolve(path)) }));

const ROOT = normalizePath(resolve());

/**
 * Of what only the page needs at first. The libraries seldom change, so an update leaves their files
 * alone. Later workers import the rest, which must not bring along anything that needs a document.
 */
const PAGE_CHUNKS: [string, RegExp][] = [
  ['three', /node_modules\/three\/(?!src\/math\/)/],
  ['react', /node_modules\/(react|react-dom|scheduler|zustand)\//],
  ['dockview', /node_modules\/dockview/],
  ['studio', /^\/web\//],
];

let needs: Set<string>[] | undefined;

function importedBy(entry: string, graph: Graph): Set<string> {
  const found = new Set(graph.getModuleInfo(entry)?.importedIds);
  for (const id of found) graph.getModuleInfo(id)?.importedIds.forEach((next) => found.add(next));
  return found;
}

/** One file for each set of those threads, so that none of them loads what only another needs. */
export function firstVisitChunk(id: string, graph: Graph): string | undefined {
  needs ??= THREADS.map(({ entry }) => importedBy(entry, graph));
  const users = THREADS.filter((_, i) => needs![i].has(id)).map(({ name }) => name);
  if (users.length === 0 || id.endsWith('.css')) return undefined;
  if (users.length > 1 || users[0] !== 'page') return users.join('-');
  return PAGE_CHUNKS.find(([, pattern]) => pattern.test(id.replace(ROOT, '')))?.[0] ?? 'page';
}
