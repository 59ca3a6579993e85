import { Assets } from '../../formats/assets.ts';
import { checkFileSize, type FileSource } from '../../formats/files.ts';
import { robotReferences } from '../../formats/references.ts';
import type { RobotModel } from '../../formats/robot-model.ts';
import { parseUrdf } from '../../formats/urdf/urdf.ts';

/** The robot of a description, with the meshes that `read` gives. `atRest` comes before each long step. */
export async function loadMeshes(
  urdf: string,
  read: (uri: string) => Promise<Uint8Array | undefined>,
  atRest: () => Promise<void>,
): Promise<RobotModel> {
  const fetched = new Map<string, Uint8Array | undefined>();
  // The description lies in no folder, so the resolver looks for a package's file at `NAME/PATH`.
  const files: FileSource = {
    async locate(path) {
      const uri = path.startsWith('/') ? `file://${path}` : `package://${path}`;
      if (!fetched.has(path)) fetched.set(path, await read(uri));
      return fetched.get(path) && path;
    },
    async read(path) {
      const bytes = fetched.get(path)!;
      checkFileSize(bytes.length, path);
      await atRest();
      return bytes;
    },
    neighbours: async () => [],
    manifests: async () => [],
  };
  await atRest();
  const model: RobotModel = { ...parseUrdf(urdf, 'robot_description'), missing: [], warnings: [] };
  const uris = robotReferences(model).flatMap(({ uri, kind }) => (kind === 'mesh' ? [uri] : []));
  await new Assets(model, files).load();
  await atRest();
  return {
    ...model,
    // A peer reads the same text, and so knows a mesh only by the address that is written there.
    meshes: new Map([...model.meshes].filter(([uri]) => uris.includes(uri))),
    missing: [...new Set([...model.missing, ...uris.filter((uri) => !model.meshes.has(uri))])],
  };
}
