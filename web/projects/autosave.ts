// Saves the open project shortly after each change, one save at a time.
import { formatProblem, SourceError } from '../../worker/formats/problem.ts';
import { isIn, type ProjectFiles } from '../../worker/formats/project/project.ts';
import { sentence } from '../controls/format.ts';
import { beforeReload } from '../offline/activities.ts';
import { explainStorage } from '../storage/database.ts';
import { useScene } from '../store/scene.ts';
import { rememberProject } from './memory.ts';
import { OpenProject } from './open-project.ts';
import { PART_NAMES, PARTS } from './parts/parts.ts';
import {
  announce,
  changedParts,
  FIRST_NAME,
  markStored,
  partChanged,
  useProject,
} from './store.ts';

/** Changes that follow one another, as in a drag, are saved this often. */
const DELAY_MS = 400;

let open = new OpenProject(FIRST_NAME);
/** Whether there are changes that storage does not have. */
let unsaved = changedParts.size > 0;
/** While another project is being put in the studio, what is there belongs to neither. */
let suspended = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let queue: Promise<unknown> = Promise.resolve();
let hasAsked = false;

export const openProject = (): OpenProject => open;
export const hasUnsavedChanges = (): boolean => unsaved;

/** As a sentence. */
export function explain(error: unknown): string {
  if (error instanceof SourceError) return formatProblem(error.problem);
  const isOurs = error instanceof Error && !(error instanceof DOMException);
  return sentence(isOurs ? error.message.replace(/\.$/, '') : explainStorage(error));
}

function inOrder<T>(job: () => Promise<T>): Promise<T> {
  const done = queue.then(job);
  queue = done.catch(() => {});
  return done;
}

async function capture(): Promise<void> {
  // A project that has no files yet lacks even the parts that have not changed.
  const parts = open.files.size === 0 ? PART_NAMES : [...changedParts];
  changedParts.clear();
  try {
    let files = [...open.files];
    for (const part of parts) {
      const captured = await PARTS[part].capture();
      if (captured) files = [...files.filter(([path]) => !isIn(part, path)), ...captured];
    }
    open.files = new Map(files);
  } catch (error) {
    for (const part of parts) changedParts.add(part);
    throw error;
  }
}

/** As the studio has them now. It needs no storage. */
export function presentFiles(): Promise<ProjectFiles> {
  return inOrder(async () => {
    await capture();
    return open.files;
  });
}

async function saveNow(own: boolean): Promise<void> {
  if (suspended || useProject.getState().status === 'off' || !(unsaved || own)) return;
  const original = open.name;
  try {
    await capture();
    if ((await open.save(own)) === 'copied')
      announce(
        `Another tab has “${original}” open, or has changed it. This tab carries on in a copy, “${open.name}”.`,
      );
    unsaved = changedParts.size > 0;
    rememberProject(open.id!);
    const { id, name } = open;
    useProject.setState({
      id,
      name,
      status: unsaved ? 'saving' : 'saved',
      fault: undefined,
      heard: false,
    });
    markStored();
    if (!hasAsked) void askToPersist();
  } catch (error) {
    unsaved = true;
    useProject.setState({ status: 'failed', fault: explain(error) });
  }
}

/** Without this, a browser that is short of space may clear the site's storage. */
export async function askToPersist(): Promise<void> {
  hasAsked = true;
  await navigator.storage?.persist?.().catch(() => false);
  markStored();
}

/** Saves what has changed, and never fails. With `own`, the project is then a stored one of this tab's. */
export function flush(own = false): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  return inOrder(() => saveNow(own));
}

function schedule(): void {
  if (suspended) return;
  unsaved = true;
  const { status } = useProject.getState();
  if (status === 'off') return;
  if (status !== 'failed' && status !== 'saving') useProject.setState({ status: 'saving' });
  timer ??= setTimeout(() => void flush(), DELAY_MS);
}

/** Lets the project be left although its last changes could not be saved. */
export function discardChanges(): void {
  unsaved = false;
}

function hold(next: OpenProject): void {
  open.close();
  open = next;
  changedParts.clear();
  unsaved = false;
  const { id, name } = next;
  if (id) rememberProject(id);
  useProject.setState({ id, name });
  if (useProject.getState().status !== 'off')
    useProject.setState({ status: id ? 'saved' : 'new', fault: undefined, heard: false });
}

/** Nothing is saved while `fill` changes the studio. It gives the project that the studio then holds. */
export function refill(fill: () => Promise<OpenProject>): Promise<void> {
  return inOrder(async () => {
    const scene = useScene.getState().document;
    suspended = true;
    try {
      const next = await fill();
      if (next === open) changedParts.delete('world');
      else hold(next);
    } catch (error) {
      // Half of one project must not be saved over another.
      if (useScene.getState().document !== scene) hold(new OpenProject(FIRST_NAME));
      throw error;
    } finally {
      suspended = false;
      if (changedParts.size > 0) schedule();
    }
  });
}

partChanged.add(schedule);
if (unsaved) schedule();
beforeReload.add(async () => {
  await flush();
  if (unsaved)
    throw new Error(`The project is not saved. ${useProject.getState().fault ?? 'Try again.'}`);
});
// A hidden page may be ended without another word.
document.addEventListener('visibilitychange', () => {
  if (document.hidden) void flush();
  else if (open.id) rememberProject(open.id);
});
addEventListener('beforeunload', (event) => {
  if (!unsaved) return;
  void flush();
  event.preventDefault();
});
