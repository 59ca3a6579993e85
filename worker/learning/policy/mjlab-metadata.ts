// The settings that mjlab's exporter keeps in an ONNX file: lists with commas, and inner lists with semicolons.
import { LIMITS } from '../../formats/limits.ts';
import { quote, SourceError } from '../../formats/problem.ts';
import type { Numbers, ObservationTerm, PolicyManifest } from './manifest-types.ts';
import type { OnnxInfo } from './onnx-info.ts';
import {
  condense,
  HISTORY_NOTE,
  PHYSICS_NOTE,
  recurrentState,
  termNamed,
  USUAL_PERIOD,
  withHistory,
  type Prefill,
} from './prefill-parts.ts';

class Metadata {
  /** What had to be guessed. */
  readonly gaps: string[] = [];
  readonly #entries: Map<string, string>;
  readonly #file: string;

  constructor({ metadata }: OnnxInfo, file: string) {
    this.#entries = metadata;
    this.#file = file;
  }

  /** Some exporters write a list as JSON or as Python prints it. */
  words(key: string): string[] {
    const text = (this.#entries.get(key) ?? '').trim().replace(/^\[(.*)\]$/s, '$1');
    const entries = text.match(/\[[^[\]]*\]|[^,[\]]+/g) ?? [];
    return entries.map((entry) => entry.replace(/[[\]"']/g, '').trim()).filter(Boolean);
  }

  lists(key: string): number[][] {
    const lists = this.words(key).map((word) =>
      word.split(/[;,]/).map((part) => Number(part.replace(/inf$/, 'Infinity'))),
    );
    if (!lists.flat().some(Number.isNaN)) return lists;
    throw new SourceError(
      { file: this.#file },
      `the metadata ${quote(key)} is not a list of numbers`,
      'Write a manifest.',
    );
  }

  perJoint(key: string, joints: number, fallback: number): Numbers {
    const values = this.lists(key).flat();
    if (values.length > 0) return condense(values, joints);
    this.gaps.push(`The metadata has no ${key}, so ${fallback} stands in for it.`);
    return fallback;
  }
}

/** Undefined if the file has no such metadata. Throws a `SourceError`. */
export function prefillFromMetadata(info: OnnxInfo, model: string): Prefill | undefined {
  const metadata = new Metadata(info, model);
  const { gaps } = metadata;
  const joints = metadata.words('joint_names');
  if (joints.length === 0 || metadata.words('observation_names').length === 0) return undefined;
  const observations = readObservations(metadata);
  for (const command of metadata.words('command_names')) {
    if (!/twist|vel/.test(command))
      gaps.push(`The command ${quote(command)} may not be a velocity.`);
  }
  const stated: PolicyManifest = {
    sultanaPolicy: 1,
    model,
    period: USUAL_PERIOD,
    joints,
    defaultPose: metadata.perJoint('default_joint_pos', joints.length, 0),
    observations,
    ...(observations.some(({ history }) => history) && {
      history: { layout: 'byTerm', order: 'oldestFirst' },
    }),
    action: {
      kind: 'position',
      kp: metadata.perJoint('joint_stiffness', joints.length, 25),
      kd: metadata.perJoint('joint_damping', joints.length, 0.5),
      scale: metadata.perJoint('action_scale', joints.length, 0.25),
    },
    ...recurrentState(info),
  };
  const manifest = (stated.history ? undefined : withHistory(stated, info)) ?? stated;
  if (manifest !== stated) gaps.push(HISTORY_NOTE);
  const notes = [
    ...gaps,
    `The period is not given, and is taken to be ${USUAL_PERIOD} s.`,
    PHYSICS_NOTE,
  ];
  if (metadata.words('observation_terms_scale').length === 0)
    notes.push('The observations are taken to be unscaled.');
  return { manifest, notes, complete: gaps.length === 0 };
}

function readObservations(metadata: Metadata): ObservationTerm[] {
  const [scales, clips, histories] = ['scale', 'clip', 'history_length'].map((key) =>
    metadata.lists(`observation_terms_${key}`),
  );
  return metadata.words('observation_names').flatMap((name, i) => {
    const term = termNamed(name);
    if (!term) {
      metadata.gaps.push(
        `The observation ${quote(name)} is left out: the metadata does not describe it.`,
      );
      return [];
    }
    const scale = scales[i] ? condense(scales[i], scales[i].length) : 1;
    const [lower = -Infinity, upper = Infinity] = clips[i] ?? [];
    const [history = 1] = histories[i] ?? [];
    if (Number.isFinite(lower) || Number.isFinite(upper))
      term.clip = [Math.max(lower, -LIMITS.magnitude), Math.min(upper, LIMITS.magnitude)];
    return { ...term, ...(scale !== 1 && { scale }), ...(history > 1 && { history }) };
  });
}
