// The policies that were trained for our own robots. Their files are loaded on first use.
import type { RobotModel } from '../../formats/robot-model.ts';
import type { PolicyBundle } from './policy-bundle.ts';

/** By the robot's name: its folder in public/policies, and its mass in kg. */
const SHIPPED = new Map([
  ['Saluki', { name: 'saluki', mass: 18.64 }],
  ['Meerkat', { name: 'meerkat', mass: 21.313 }],
]);
/** A robot that was changed by more than this share of its mass is another robot. */
const MASS_TOLERANCE = 0.1;

/** The name of the one that this robot comes with, if any. */
export function shippedPolicyOf(model: RobotModel): string | undefined {
  const shipped = SHIPPED.get(model.name);
  const mass = model.links.reduce((sum, { inertial }) => sum + inertial.mass, 0);
  return shipped && Math.abs(mass / shipped.mass - 1) <= MASS_TOLERANCE ? shipped.name : undefined;
}

export async function loadShippedPolicy(name: string): Promise<PolicyBundle> {
  const [{ POLICY_FILES }, { readManifest }] = await Promise.all([
    import('../generated/policies.ts'),
    import('./manifest.ts'),
  ]);
  const read = (file: string): Uint8Array =>
    Uint8Array.from(atob(POLICY_FILES[`${name}/${file}`]), (c) => c.charCodeAt(0));
  const manifest = readManifest(read('policy.yaml'), 'policy.yaml');
  return { name, manifest, model: read(manifest.model), externalData: [] };
}
