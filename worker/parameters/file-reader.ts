// How a container reaches the YAML reader. A first visit to the studio reads no YAML, so the site's build
// drops container.ts's import of it, and code there that loads a file imports parameter-file.ts itself.
import type { readParameterFile } from './parameter-file.ts';

export const fileReader: { read: typeof readParameterFile } = {
  read() {
    throw new Error('The reader of parameter files has not been imported.');
  },
};
