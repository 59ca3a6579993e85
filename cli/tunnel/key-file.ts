import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync, type Stats } from 'node:fs';
import { quote } from '../../worker/formats/problem.ts';
import { decodeText, utf16Encoding } from '../../worker/formats/text.ts';
import { DataFault } from '../../worker/learning/policy/data-checks.ts';
import { RAFT_LIMITS } from '../../worker/transport/limits.ts';

const { least, most } = RAFT_LIMITS.keyBytes;
/** Room for the longest key as UTF-16, with line endings. */
const FILE_BYTES = 4 * most;
const OTHERS_READ = 0o044;
const [LF, CR] = [10, 13];
const HOW = 'Make one with "openssl rand -hex 32", and copy it to both ends.';

/** The same secret gives the same key, however an editor or a transfer has saved it. */
export function keyOf(content: Uint8Array): Uint8Array {
  const text = decodeText(content);
  const isText = utf16Encoding(content)
    ? /^[\s!-~]*$/.test(text)
    : isUtf8(content) && !/[^\P{Cc}\s]/u.test(text);
  if (isText) return new TextEncoder().encode(text.trim().replace(/\s+/g, ' '));
  // Random bytes may end like a line by chance, which must not make them too few.
  let end = content.length;
  while (end > least && [LF, CR].includes(content[end - 1])) end--;
  return content.subarray(0, end);
}

export function readKeyFile(file: string): { key: Uint8Array; warning?: DataFault } {
  const fault = (problem: string, remedy: string): DataFault =>
    new DataFault(['key_file'], `${quote(file)} ${problem}`, remedy);
  let status: Stats;
  let key: Uint8Array | undefined;
  try {
    status = statSync(file);
    if (status.isFile() && status.size <= FILE_BYTES) key = keyOf(readFileSync(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw fault('does not exist', HOW);
    throw fault(`cannot be read (${code})`, 'Check its path and permissions.');
  }
  if (!status.isFile()) throw fault('is not a file', HOW);
  if (!key || key.length < least || key.length > most)
    throw fault(`holds ${key?.length ?? status.size} bytes, not ${least} to ${most}`, HOW);
  const isShared = process.platform !== 'win32' && (status.mode & OTHERS_READ) !== 0;
  if (!isShared) return { key };
  return { key, warning: fault('can be read by other users', 'Run "chmod 600" on it.') };
}
