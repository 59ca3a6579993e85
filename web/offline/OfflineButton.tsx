import { Button } from '../controls/Button.tsx';
import { toggleDialog } from '../store/view.ts';
import { summarize, useOffline } from './store.ts';

/** Says whether the studio would open with no network. */
export function OfflineButton(): React.JSX.Element {
  const label = useOffline(summarize);
  const icon = useOffline(({ barred, ready, update }) =>
    barred ? 'unkept' : update ? 'update' : ready ? 'kept' : 'keeping',
  );
  return <Button icon={icon} label={label} onClick={() => toggleDialog('offline')} />;
}
