import { useEffect, useState } from 'react';
import { BRIDGE_LIMITS } from '../../worker/bridge/limits.ts';
import { type Profile, readProfile } from '../../worker/bridge/profile/profile.ts';
import { decodeText } from '../../worker/formats/text.ts';
import { toError } from '../../worker/network/errors.ts';
import type { Outcome } from '../../worker/robot/messages.ts';
import { Button } from '../controls/Button.tsx';
import { OpenButton } from '../controls/OpenButton.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { saveFile } from '../files/save.ts';
import { callService, usePeer } from '../store/network.ts';
import { readOutcome } from '../store/readings.ts';
import { type Remote, useSource } from '../store/source.ts';
import { closeDialog } from '../store/view.ts';
import { faultOf, rosNames } from './profile-text.ts';
import { ProfileFields } from './ProfileFields.tsx';
import { savedProfile, saveProfile } from './saved-profiles.ts';
import { useUpstream } from './upstream.ts';

const ORIGINS: Record<string, string> = {
  guessed: 'This one was guessed from what the robot offers.',
  given: 'The bridge was started with this one.',
  edited: 'This one has been edited.',
};

async function fetchProfile(): Promise<{ text: string; active: Profile }> {
  const { message: text } = readOutcome(await callService('bridge/get_profile'));
  return { text, active: readProfile(text, 'The bridge’s profile') };
}

/** Empty text undoes every edit. */
async function applyProfile({ address, direct }: Remote, text: string): Promise<Outcome> {
  if (!direct) return readOutcome(await callService('bridge/set_profile', { data: text }));
  const outcome = await direct.setProfile(text);
  if (!outcome.success) return outcome;
  if (!saveProfile(address, text))
    return {
      success: true,
      message: 'It is in force, but this browser cannot keep it. Download it.',
    };
  const message = text ? `It is in force, and kept for ${address}.` : 'The guess is in force.';
  return { success: true, message };
}

function Editor({ remote }: { remote: Remote }): React.JSX.Element {
  const endpoints = usePeer((peer) => peer.endpoints);
  const revision = useUpstream(({ status }) => status?.profile_revision);
  const [inForce, setInForce] = useState<{ text: string; active: Profile }>();
  const [draft, setDraft] = useState(() => remote.direct && savedProfile(remote.address));
  const [outcome, setOutcome] = useState<Outcome>();
  const fail = (error: unknown): void =>
    setOutcome({ success: false, message: toError(error).message });
  useEffect(() => void fetchProfile().then(setInForce, fail), [revision]);

  if (!inForce) return <p className="note">{outcome?.message ?? 'Asking for the profile…'}</p>;
  const text = draft ?? inForce.text;
  const fault = faultOf(text) ?? (outcome?.success === false ? outcome.message : undefined);

  function type(typed: string | undefined): void {
    setDraft(typed);
    setOutcome(undefined);
  }

  async function open(file: File): Promise<void> {
    if (file.size > 2 * BRIDGE_LIMITS.profileCharacters)
      return fail(new Error(`${file.name} is too long for a profile. Choose another file.`));
    type(decodeText(new Uint8Array(await file.arrayBuffer())));
  }

  async function apply(applied: string): Promise<void> {
    const answer = await applyProfile(remote, applied);
    if (answer.success && !applied) setDraft(undefined);
    setOutcome(answer);
  }

  return (
    <div className="profile-editor">
      <ProfileFields text={text} names={rosNames(endpoints, inForce.active)} onChange={type} />
      <textarea
        aria-label="Profile as YAML"
        aria-invalid={fault !== undefined}
        autoCapitalize="off"
        spellCheck={false}
        value={text}
        onChange={({ target }) => type(target.value)}
      />
      <footer>
        {fault ? (
          <p className="fault" role="alert">
            {fault}
          </p>
        ) : (
          <output className="note">{outcome?.message ?? 'Applying it disarms the robot.'}</output>
        )}
        <OpenButton
          icon="file"
          label="Import"
          captioned
          onOpen={(file) => open(file).catch(fail)}
        />
        <Button
          icon="export"
          label="Download"
          captioned
          onClick={() => saveFile('profile.yaml', text, 'application/yaml')}
        />
        <Button
          icon="reset"
          label="Undo all edits"
          captioned
          onClick={() => void apply('').catch(fail)}
        />
        <Button
          icon="send"
          label="Apply"
          captioned
          tone="primary"
          disabled={faultOf(text) !== undefined}
          onClick={() => void apply(text).catch(fail)}
        />
      </footer>
    </div>
  );
}

export function ProfileDialog(): React.JSX.Element | null {
  const remote = useSource((source) => source.remote);
  const origin = useUpstream(({ status }) => status?.profile_origin);
  if (!remote || origin === undefined) return null;
  return (
    <Dialog
      title="Profile"
      summary={`A profile maps the panels to the robot’s own names. ${ORIGINS[origin] ?? ''}`}
      wide
      onClose={closeDialog}
    >
      <Editor remote={remote} />
    </Dialog>
  );
}
