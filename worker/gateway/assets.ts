import type { Rgba, Texture } from '../formats/mesh/mesh.ts';
import { quote } from '../formats/problem.ts';
import type { RobotModel } from '../formats/robot-model.ts';
import { attribute, parseXml } from '../formats/xml.ts';
import type { Directory } from '../network/directory.ts';
import type { NetworkNode } from '../network/node.ts';
import type { Topic } from '../network/topic.ts';
import { fromDescription, type MeshSet } from '../robot/description.ts';
import { writeCollada } from './collada.ts';

const [DESCRIPTION, MESHES] = ['robot_description', 'robot_meshes'];
/** Lichtblick asks the server for `package://` addresses and for no others. */
const FOLDER = 'package://sultana/';
const MESH_TAG = /<mesh\s[^<>]*>/g;
const FILENAME = /(?<=\s)filename\s*=\s*("[^"]*"|'[^']*')/;
const GREY: Rgba = [0.7, 0.7, 0.7, 1];
/** A bridge fetches the meshes when they are first wanted. */
const MESHES_MS = 60_000;

type Files = Map<string, () => Promise<Uint8Array>>;

/** The robot's meshes as files, made from what it publishes. Nothing is read from a disk. */
export class Assets {
  readonly #node: NetworkNode;
  readonly #directory: Directory;
  #described: { urdf?: string; meshes?: MeshSet; files?: Files } = {};
  #first?: Promise<void>;

  constructor(node: NetworkNode) {
    this.#node = node;
    this.#directory = node.context.network.directory;
  }

  /** Points the description at these files. Other topics pass as they are. */
  rewrite({ endpoint, layout }: Topic, bytes: Uint8Array): Uint8Array {
    if (endpoint.name !== DESCRIPTION || !this.#directory.topics.has(MESHES)) return bytes;
    try {
      const codec = layout.codec();
      const urdf = codec.decode(bytes).data as string;
      return codec.encode({ data: urdf.replace(MESH_TAG, redirect) });
    } catch {
      return bytes;
    }
  }

  async fetch(uri: string): Promise<Uint8Array> {
    if (uri.startsWith(FOLDER) && this.#directory.topics.has(MESHES)) {
      await (this.#first ??= this.#follow());
      const { urdf, meshes } = this.#described;
      if (urdf && meshes) this.#described.files ??= filesOf(fromDescription(urdf, meshes));
    }
    const file = this.#described.files?.get(uri);
    if (!file) throw new Error(`${quote(uri)} is not among the robot's meshes.`);
    return file();
  }

  /** Settles when both topics have come, or have had their time. */
  #follow(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, MESHES_MS);
      this.#node.context.own({ close: () => clearTimeout(timer) });
      const hear = (news: { urdf?: string; meshes?: MeshSet }): void => {
        this.#described = { ...this.#described, ...news, files: undefined };
        if (this.#described.urdf && this.#described.meshes) resolve();
      };
      this.#node.createSubscriber<{ data: string }>(DESCRIPTION, undefined, ({ data }) =>
        hear({ urdf: data }),
      );
      this.#node.createSubscriber<MeshSet>(MESHES, undefined, (meshes) => hear({ meshes }));
    });
  }
}

function addressOf(uri: string): string {
  return `${FOLDER}${encodeURIComponent(uri)}.dae`;
}

function redirect(tag: string): string {
  return tag.replace(FILENAME, (written) => {
    const uri = attribute(parseXml(`<mesh ${written}/>`, DESCRIPTION), 'filename');
    return `filename="${addressOf(uri ?? '')}"`;
  });
}

/** Each mesh is written when it is first asked for. */
function filesOf({ meshes, links }: RobotModel): Files {
  const files: Files = new Map();
  const textures = new Map<Texture, string>();
  function texturePath(texture: Texture): string {
    const extension = texture.mimeType === 'image/jpeg' ? 'jpg' : 'png';
    const path = textures.get(texture) ?? `texture${textures.size}.${extension}`;
    textures.set(texture, path);
    files.set(FOLDER + path, async () => texture.bytes);
    return path;
  }
  const visuals = links.flatMap((link) => link.visuals);
  for (const [uri, mesh] of meshes) {
    const use = visuals.find(({ geometry }) => geometry.type === 'mesh' && geometry.uri === uri);
    let written: Promise<Uint8Array> | undefined;
    files.set(
      addressOf(uri),
      () => (written ??= writeCollada(mesh, use?.color ?? GREY, texturePath)),
    );
  }
  return files;
}
