// The policies that have been dropped. The code that reads and edits them loads with the first.
import { create } from 'zustand';
import type { PolicyBundle } from '../../worker/learning/policy/policy-bundle.ts';
import type { PolicyFile } from '../../worker/studio/policy-drops.ts';

interface PoliciesState {
  /** Those whose manifests fit their networks, newest first. */
  policies: PolicyBundle[];
  /** They wait for the robot that came with them, which helps to read them. */
  dropped?: PolicyFile[];
  editing: boolean;
}

export const usePolicies = create<PoliciesState>(() => ({ policies: [], editing: false }));

export function offerPolicyFiles(dropped: PolicyFile[]): void {
  usePolicies.setState({ dropped, editing: true });
}

export function openPolicyEditor(): void {
  usePolicies.setState({ editing: true });
}

export function closePolicyEditor(): void {
  usePolicies.setState({ editing: false });
}
