import { explainStorage, withDatabase } from '../storage/database.ts';
import { useProject } from './store.ts';

/** Says so, if the browser has no storage to save in. */
export async function checkStorage(): Promise<void> {
  await withDatabase((database) => database.count('projects')).catch((error: unknown) => {
    const cause = explainStorage(error);
    useProject.setState({ status: 'off', fault: `${cause[0].toUpperCase()}${cause.slice(1)}.` });
  });
}
