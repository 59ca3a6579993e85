// Dropped point clouds, as the files that they were.
import { joinPath } from '../../../worker/formats/paths.ts';
import { isIn } from '../../../worker/formats/project/project.ts';
import { useLayers } from '../../perception/layers/store.ts';
import { pack } from '../packer.ts';
import type { Part } from './part.ts';

const FOLDER = 'clouds/';

export const clouds: Part = {
  async capture() {
    return useLayers
      .getState()
      .files.map(({ path, content }) => [FOLDER + joinPath(path), content]);
  },

  async read(files) {
    const own = [...files].flatMap(([path, content]) =>
      isIn('clouds', path) ? { path: path.slice(FOLDER.length), content } : [],
    );
    const read = own.length > 0 ? await pack((packer) => packer.clouds(own)) : [];
    return () => useLayers.setState({ files: read });
  },
};
