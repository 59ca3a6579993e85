// Dropped definitions, each where a ROS package would have it.
import { bytesOf, isIn } from '../../../worker/formats/project/project.ts';
import { addDefinitionFiles, isDefinitionFile } from '../../../worker/messages/message-files.ts';
import { checkFileSize } from '../../../worker/formats/files.ts';
import { replaceDefinitions, useDefinitions } from '../../store/definitions.ts';
import { MessageRegistry } from '../../../worker/messages/registry.ts';
import { accepted } from '../packer.ts';
import type { Part } from './part.ts';

export const messages: Part = {
  async capture() {
    return [...useDefinitions.getState().texts].map(([type, text]) => [
      `messages/${type}.${type.split('/')[1]}`,
      new Blob([text]),
    ]);
  },

  async read(files) {
    const own = [...files].filter(([path]) => isIn('messages', path) && isDefinitionFile(path));
    for (const [path, { size }] of own) checkFileSize(size, path);
    const read = await Promise.all(
      own.map(async ([path, content]) => ({ path, bytes: await bytesOf(content) })),
    );
    const { texts, problems } = addDefinitionFiles(new MessageRegistry(), read);
    // A type that cannot be used yet is kept, as it was when it was dropped. A file that cannot be read is not.
    if (texts.size < own.length && problems.length > 0) accepted({ problem: problems[0] });
    return () => replaceDefinitions(texts);
  },
};
