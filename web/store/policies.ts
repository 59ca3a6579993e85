// The policies that have been dropped. Their editor, and all that reads them, loads when one is.
import { create } from 'zustand';
import type { PolicyBundle } from '../../worker/learning/policy/policy-bundle.ts';

interface PoliciesState {
  /** Those whose manifests fit their networks, newest first. */
  policies: PolicyBundle[];
}

export const usePolicies = create<PoliciesState>(() => ({ policies: [] }));
