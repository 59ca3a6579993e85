import type { SceneObject } from '../../worker/studio/document.ts';
import { Empty } from '../controls/Empty.tsx';
import { editObject } from '../store/edits.ts';
import { useScene } from '../store/scene.ts';
import { BodyFields } from './BodyFields.tsx';
import { ColorFields } from './ColorFields.tsx';
import { ContactFields } from './ContactFields.tsx';
import { Section, TextField } from './fields.tsx';
import { parseName } from './parse.ts';
import { PoseFields } from './PoseFields.tsx';
import { RobotFields } from './RobotFields.tsx';
import { SensorsFields } from './SensorsFields.tsx';
import { TerrainFields } from './TerrainFields.tsx';
import { WireFields } from './WireFields.tsx';

function ObjectFields({ id, object }: { id: number; object: SceneObject }): React.JSX.Element {
  return (
    <>
      <Section title="Object">
        <TextField
          label="Name"
          wide
          value={object.name}
          onChange={(text) => {
            const name = parseName(text);
            return editObject(id, 'rename', (old) => ({ ...old, name }));
          }}
        />
      </Section>
      <PoseFields id={id} object={object} />
      {object.kind === 'body' && <BodyFields id={id} body={object} />}
      {object.kind === 'heightMap' && <TerrainFields id={id} terrain={object} />}
      {object.kind === 'robot' && <RobotFields id={id} robot={object} />}
      <ContactFields id={id} object={object} />
      {object.kind === 'robot' && <SensorsFields id={id} robot={object} />}
      {object.kind !== 'robot' && (
        <ColorFields
          value={object.appearance}
          onChange={(appearance) => editObject(id, 'colour', (old) => ({ ...old, appearance }))}
        />
      )}
    </>
  );
}

export function PropertiesPanel(): React.JSX.Element {
  const id = useScene((scene) => scene.selection?.id) ?? 0;
  const { objects, wires } = useScene((scene) => scene.document);
  const [object, wire] = [objects.get(id), wires.get(id)];
  if (!object && !wire) {
    return (
      <Empty icon="push" title="Nothing is selected">
        Click an object in the view or in the scene, or add one.
      </Empty>
    );
  }
  return (
    <section className="panel" aria-label="Properties">
      <div key={id} className="scroller">
        {object && <ObjectFields id={id} object={object} />}
        {wire && <WireFields id={id} wire={wire} />}
      </div>
    </section>
  );
}
