// The scene as it starts, with the joint targets and the parameters of its robots.
import { SourceError } from '../../../worker/formats/problem.ts';
import { jsonFile, readJson } from '../../../worker/formats/project/json.ts';
import {
  bytesOf,
  isIn,
  neededFile,
  type ProjectFiles,
} from '../../../worker/formats/project/project.ts';
import { safeName } from '../../../worker/formats/world/export-files.ts';
import type { ParameterValue } from '../../../worker/parameters/value.ts';
import { exportYaml, readYamlValues } from '../../../worker/parameters/yaml-export.ts';
import type { SceneDocument } from '../../../worker/studio/document.ts';
import type { Import, ImportedFile } from '../../../worker/studio/importer.ts';
import {
  notesOf,
  type ObjectNotes,
  occurrences,
  withNotes,
  worldNotes,
  WorldWriter,
} from '../../../worker/studio/saved-world.ts';
import { GALLERY } from '../../files/gallery.ts';
import { takeIn } from '../../store/arrivals.ts';
import { useHistory } from '../../store/history.ts';
import { dismissQuestion, readGalleryScene } from '../../store/imports.ts';
import { report } from '../../store/problems.ts';
import { axisNames, forgetPoses, setTarget, useScene } from '../../store/scene.ts';
import { importer, session } from '../../store/workers.ts';
import { accepted, pack } from '../packer.ts';
import type { Part } from './part.ts';

const NOTES = 'world/studio.json';

const writer = new WorldWriter({
  mesh: (mesh, name) => pack((packer) => packer.mesh(mesh, name)),
  terrain: (field) => pack((packer) => packer.terrain(field)),
});
/** A slider or a parameter changes without the scene, which then need not be written again. */
let written: { scene: SceneDocument; files: Map<string, Blob> } | undefined;

/** Positions alone: a speed or a force would set the robot going as the page opens. */
function positionAxes(id: number): Map<string, number> {
  const axes = axisNames(id).filter(([, { drive }]) => drive?.mode === 'position');
  return new Map(axes.map(([name, { index }]) => [name, index]));
}

function posedTargets(id: number): Record<string, number> | undefined {
  const { posed, targets } = useScene.getState();
  const own = [...positionAxes(id)].filter(([name]) => posed.get(id)?.has(name));
  const values = own.map(([name, index]) => [name, targets.get(id)![index]] as const);
  return own.length > 0 ? Object.fromEntries(values) : undefined;
}

async function capture(): Promise<Iterable<[string, Blob]> | undefined> {
  const { document: scene, laws } = useScene.getState();
  if (!laws) return undefined;
  if (written?.scene !== scene) written = { scene, files: await writer.write(scene) };
  const files = new Map([...written.files].map(([path, content]) => [`world/${path}`, content]));
  const [file] = files.keys();
  const tuning = await session.getTuning();
  const nths = occurrences(scene.objects.values());
  const objects = [...scene.objects].flatMap(([id, object], i) => {
    const tuned = tuning.get(id) ?? [];
    const parameters =
      tuned.length > 0
        ? `world/parameters/${safeName(object.name, 'robot')}.${i + 1}.yaml`
        : undefined;
    if (parameters) files.set(parameters, new Blob([exportYaml(tuned)]));
    const notes = { ...notesOf(object, scene), targets: posedTargets(id), parameters };
    if (Object.values(notes).every((note) => note === undefined)) return [];
    return { name: object.name, occurrence: nths[i] || undefined, ...notes };
  });
  return files.set(...jsonFile(NOTES, { file, objects }));
}

function loaded(outcome: Import): ImportedFile {
  const file = accepted(outcome);
  if ('contents' in file && file.kind !== 'robot') return file;
  const cause = 'this is not a world file that can be read as it stands';
  throw new SourceError({ file: NOTES }, cause, 'Name one under "file".');
}

async function show(file: ImportedFile): Promise<void> {
  // A world that has been emptied would pass for a table of materials.
  const problem = await takeIn({ ...file, kind: 'world' }, 'replace');
  if (problem) accepted({ problem });
  dismissQuestion();
  forgetPoses();
  await importer.accept();
  useHistory.setState({ past: [], future: [] });
}

/** The first visit's scene. Without its files, as when offline, the project opens empty. */
async function readFirstScene(): Promise<() => Promise<void>> {
  const file = await readGalleryScene(GALLERY[0]).then(loaded, (error: unknown) => {
    if (!(error instanceof SourceError)) throw error;
    report(error.problem);
    return importer.open([{ path: 'world.xml', content: new Blob(['<raisim/>']) }]).then(loaded);
  });
  return () => show(file);
}

async function read(files: ProjectFiles): Promise<() => Promise<void>> {
  const own = [...files].filter(([path]) => isIn('world', path));
  if (own.length === 0) return readFirstScene();
  neededFile(files, NOTES, NOTES);
  const { file: path, objects: listed = [] } = (await readJson(files, NOTES, worldNotes))!;
  const first = { path, content: neededFile(files, path, NOTES) };
  const others = own.flatMap(([path, content]) =>
    content === first.content ? [] : { path, content },
  );
  const file = loaded(await importer.open([first, ...others]));

  const { contents } = file;
  const nths = occurrences(contents.objects);
  const byName = new Map(listed.map((notes) => [`${notes.occurrence ?? 0} ${notes.name}`, notes]));
  const notes = contents.objects.map(({ name }, i) => byName.get(`${nths[i]} ${name}`));
  const objects = contents.objects.map((object, i) => withNotes(object, notes[i], contents));
  const tunings = new Map<ObjectNotes | undefined, Record<string, ParameterValue>>();
  for (const one of listed) {
    if (!one.parameters) continue;
    const bytes = await bytesOf(neededFile(files, one.parameters, NOTES));
    tunings.set(one, readYamlValues(bytes, one.parameters).values);
  }

  return async () => {
    await show({ ...file, contents: { ...contents, objects } });
    for (const [i, id] of [...useScene.getState().document.objects.keys()].entries()) {
      const values = tunings.get(notes[i]);
      if (values) await session.tune(id, values);
      const axes = positionAxes(id);
      for (const [name, target] of notes[i]?.targets ?? [])
        if (axes.has(name)) setTarget(id, axes.get(name)!, target);
    }
  };
}

export const world: Part = { capture, read };
