import { counted } from '../controls/format.ts';
import { formatSize } from '../network/format.ts';
import { removeDraft, useDrafts } from '../policies/drafts.ts';
import { replaceDefinitions, useDefinitions } from '../store/definitions.ts';
import { Row } from './Row.tsx';
import { replaceDocks, shelve, useShelf } from './shelf.ts';

/** What the open project has gathered that no panel can take away again. */
export function Contents(): React.JSX.Element | null {
  const drafts = useDrafts((state) => state.drafts);
  const types = useDefinitions(({ texts }) => texts.size);
  const { docks, profiles } = useShelf();
  if (drafts.length + types + docks.size + profiles.size === 0) return null;
  return (
    <section aria-label="In the open project">
      <h3>In the open project</h3>
      <ul>
        {drafts.map(({ name, model, externalData }) => (
          <Row
            key={name}
            title={name}
            detail={`Policy · ${formatSize(externalData.reduce((sum, { bytes }) => sum + bytes.length, model.length))}`}
            onDelete={() => removeDraft(name)}
          />
        ))}
        {[...profiles.keys()].map((address) => (
          <Row
            key={address}
            title={address}
            detail="Robot profile"
            onDelete={() => shelve('profiles', address, '')}
          />
        ))}
        {types > 0 && (
          <Row
            title="Message definitions"
            detail={counted(types, 'type')}
            onDelete={() => replaceDefinitions(new Map())}
          />
        )}
        {docks.size > 0 && (
          <Row
            title="Dragged panels"
            detail={`${counted(docks.size, 'arrangement')}. Without it, each layout is as it came.`}
            onDelete={() => replaceDocks(new Map())}
          />
        )}
      </ul>
    </section>
  );
}
