import { formatCount } from '../worker/formats/limits.ts';
import { formatProblem } from '../worker/formats/problem.ts';
import { Recording } from '../worker/recording/recording.ts';
import { topicsOf } from '../worker/recording/topics.ts';
import { withDiskSource } from './recording-file.ts';
import { table } from './terminal.ts';

/** From the file's index. Its chunks are checked as they are played. */
export async function inspectRecording(
  path: string,
): Promise<{ summary: object; lines: string[]; warnings: string[] }> {
  const { catalog, start, seconds } = await withDiskSource(path, (source) =>
    Recording.open(source, path),
  );
  const topics = Array.from(topicsOf(catalog).values(), ({ name, codec, messages, latched }) => ({
    name,
    type: codec.type,
    messages,
    latched,
  }));
  const messages = [...catalog.counts.values()].reduce((sum, count) => sum + count, 0);
  const began = messages > 0 ? new Date(Number(start / 1_000_000n)).toISOString() : null;
  const compression = [...catalog.compressions].filter((name) => name !== '');
  const warnings = catalog.problems.map(formatProblem);
  const { isComplete: complete } = catalog;
  const lines = [
    ...table([
      ['Start', began ?? 'none'],
      ['Duration', `${seconds.toFixed(3)} s${complete ? '' : ', cut short'}`],
      ['Messages', formatCount(messages)],
      ['Compression', compression.join(', ') || 'none'],
    ]),
    '',
    ...table([
      ['Topic', 'Type', 'Messages'],
      ...topics.map((topic) => [
        `/${topic.name}`,
        topic.type,
        formatCount(topic.messages),
        topic.latched ? 'latched' : '',
      ]),
    ]),
  ];
  const summary = { start: began, seconds, messages, complete, compression, topics, warnings };
  return { summary: { kind: 'recording', ...summary }, lines, warnings };
}
