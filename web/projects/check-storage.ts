import { sentence } from '../controls/format.ts';
import { explainStorage, withDatabase } from '../storage/database.ts';
import { useProject } from './store.ts';

/** Says so, if the browser has no storage to save in. */
export async function checkStorage(): Promise<void> {
  await withDatabase((database) => database.count('projects')).catch((error: unknown) => {
    useProject.setState({ status: 'off', fault: sentence(explainStorage(error)) });
  });
}
