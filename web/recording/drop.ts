import { extension, fileName } from '../../worker/formats/paths.ts';
import type { DroppedFile } from '../../worker/studio/drop.ts';

/** Plays a drop that is only recordings, or a bag's folder. Gives back any other. */
export async function takeRecordings(files: DroppedFile[]): Promise<DroppedFile[]> {
  const rest = files.filter(({ path }) => !/^(\.|metadata\.yaml$)/.test(fileName(path)));
  if (rest.length === 0 || rest.some(({ path }) => extension(path) !== 'mcap')) return files;
  await (await import('./replay.ts')).replayDropped(rest);
  return [];
}
