// Which topics a recording has.
import { matches } from '../bridge/allow-list.ts';
import type { Endpoint } from '../network/directory.ts';
import { companionOf, isImageType, isVideoType, VIDEO_NODE } from '../video/names.ts';

/** Without these the robot could be neither drawn nor its readings placed. */
export const ALWAYS_RECORDED = ['robot_description', 'robot_meshes', 'tf_static'];

/** Whether to record a topic, among all that are offered, by name. */
export type Choice = (name: string, offered: ReadonlyMap<string, Endpoint>) => boolean;

/**
 * Everything, but each camera once. Over a link that also drives the robot, that is in its smallest
 * form: video, or else image_transport's compressed pictures. On the robot, it is its own pictures.
 */
export function usualChoice(isRemote: boolean): Choice {
  return (name, offered) => {
    const isImage = (topic: string): boolean => isImageType(offered.get(topic)?.type ?? '');
    const isCompanion = offered.get(name)?.node === VIDEO_NODE;
    const source = isCompanion ? name.replace(/\/video$/, '') : name;
    if (!isRemote) return !isCompanion;
    if (!isCompanion && !isImage(name)) return true;
    if (isImage(`${source}/compressed`) || isImage(`${source}/compressedDepth`)) return false;
    return isCompanion || !isVideoType(offered.get(companionOf(name))?.type ?? '');
  };
}

/** In a pattern, `*` stands for any text. With none `included`, the usual topics are. */
export function choiceByPatterns(
  usual: Choice,
  included: readonly string[],
  excluded: readonly string[],
): Choice {
  return (name, offered) => {
    const isAmong = (patterns: readonly string[]): boolean =>
      patterns.some((pattern) => matches(pattern, name));
    if (isAmong(excluded)) return false;
    if (included.length === 0) return usual(name, offered);
    return isAmong(included) || ALWAYS_RECORDED.includes(name);
  };
}
