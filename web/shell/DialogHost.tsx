import { lazy, Suspense } from 'react';
import { useImports } from '../store/imports.ts';
import { usePolicies } from '../store/policies.ts';
import { useView } from '../store/view.ts';

const Dialogs = lazy(async () => ({ default: (await import('../dialogs/Dialogs.tsx')).Dialogs }));
const PolicyEditor = lazy(async () => ({
  default: (await import('../policies/PolicyEditor.tsx')).PolicyEditor,
}));
const ProjectsDialog = lazy(async () => ({
  default: (await import('../projects/ProjectsDialog.tsx')).ProjectsDialog,
}));
const RecordingsDialog = lazy(async () => ({
  default: (await import('../recording/RecordingsDialog.tsx')).RecordingsDialog,
}));

/** Fetches the dialogs when one is first wanted. */
export function DialogHost(): React.JSX.Element {
  const question = useImports((imports) => imports.asking?.question);
  const dialog = useView((view) => view.dialog);
  const reading = useImports(({ pending }) => pending > 0);
  // It waits for any robot that was dropped with the policy.
  const editing = usePolicies((policies) => policies.editing) && !reading;
  return (
    <Suspense>
      {dialog === 'projects' ? (
        <ProjectsDialog />
      ) : dialog === 'recordings' ? (
        <RecordingsDialog />
      ) : (question ?? dialog) ? (
        <Dialogs question={question} dialog={dialog} />
      ) : (
        editing && <PolicyEditor />
      )}
    </Suspense>
  );
}
