import { useEffect, useState } from 'react';
import { toError } from '../../worker/network/errors.ts';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { closeDialog } from '../store/view.ts';
import { allActivities, useActivities, WORK } from './activities.ts';
import { keeper } from './site.ts';
import { summarize, useOffline } from './store.ts';

const BARS = {
  insecure:
    'Browsers keep a copy only of a page that came by HTTPS, or from the device itself. Open the https:// address that the robot prints, or put the site on an HTTPS host.',
  unsupported:
    'This browser keeps no offline copies. That is usual in a private window, and where site data is blocked.',
  development: 'The development server keeps no copy. Use “npm start”.',
};
const ENDINGS = {
  driving: 'control is released',
  recording: 'the recording has ended',
  training: 'the training has stopped',
};
const LOOK_MS = 500;

/** What holds an update back, in words. */
function useHindrance(): string | undefined {
  const own = useActivities((now) => WORK.find((activity) => now[activity]));
  const [any, setAny] = useState(own);
  useEffect(() => {
    const look = (): void =>
      void allActivities().then((all) => setAny(WORK.find((activity) => all.has(activity))));
    const timer = setInterval(look, LOOK_MS);
    look();
    return () => clearInterval(timer);
  }, [own]);
  const work = own ?? any;
  return work && `It waits until ${ENDINGS[work]}${own ? '' : ' in another tab'}.`;
}

function Update(): React.JSX.Element {
  const hindrance = useHindrance();
  const [refusal, setRefusal] = useState<string>();
  return (
    <section aria-label="Update">
      <p>
        A new version is on this device. Updating saves your work and reloads this tab.{' '}
        <strong>{hindrance}</strong>
      </p>
      <Button
        icon="update"
        label="Update now"
        tone="primary"
        captioned
        disabled={hindrance !== undefined}
        onClick={() => void keeper.update().catch((error) => setRefusal(toError(error).message))}
      />
      {refusal && <p role="alert">Not updated. {refusal}</p>}
    </section>
  );
}

function Copy(): React.JSX.Element {
  const { ready, download, fault } = useOffline();
  const [checked, setChecked] = useState<'checking' | 'done'>();
  function check(): void {
    setChecked('checking');
    void keeper.check({ asked: true }).then(() => setChecked('done'));
  }
  const what = ready ? 'an update' : 'the studio';
  const isFetching = download !== undefined && !download.paused;
  return (
    <section aria-label="Offline copy">
      <p>
        {download?.paused
          ? `Fetching ${what} waits, since it would share the link with the robot.`
          : download
            ? `Fetching ${what}: ${(download.bytes / 1e6).toFixed(0)} MB, when unpacked.`
            : !ready
              ? 'The studio is not yet on this device.'
              : checked === 'done' && !fault
                ? 'No newer version was found.'
                : 'The gallery, policies and training are on this device too.'}
      </p>
      {!isFetching && (
        <Button
          icon={ready && !download ? 'repeat' : 'drop'}
          label={ready && !download ? 'Check for an update' : 'Fetch now'}
          captioned
          disabled={checked === 'checking'}
          onClick={check}
        />
      )}
      {isFetching && <progress aria-label="Fetched so far" value={download.share} />}
      {fault && <p role="alert">{fault}</p>}
    </section>
  );
}

function Install(): React.JSX.Element | null {
  const install = useOffline((offline) => offline.install);
  if (matchMedia('(display-mode: standalone)').matches) return null;
  return (
    <section aria-label="Install">
      <p>
        Installed, it opens from an icon, with no address bar.{' '}
        {!install &&
          'Choose Install in the browser’s menu, or on an iPad Share › Add to Home Screen.'}
      </p>
      {install && <Button icon="add" label="Install" captioned onClick={() => void install()} />}
    </section>
  );
}

export function OfflineDialog(): React.JSX.Element {
  const { barred, ready, update } = useOffline();
  const status = useOffline((now) => summarize({ ...now, update: false }));
  return (
    <Dialog
      title="Offline use"
      summary="Once the studio is on this device, its address opens with no network."
      onClose={closeDialog}
    >
      <div className="offline">
        <output aria-label="Offline status">
          <Icon name={ready ? 'check' : 'warning'} />
          {status}
        </output>
        {barred ? <p>{BARS[barred]}</p> : update ? <Update /> : <Copy />}
        {!barred && <Install />}
      </div>
    </Dialog>
  );
}
