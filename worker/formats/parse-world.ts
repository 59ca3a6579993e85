import { formatOfXml } from './load-world.ts';
import { parseMjcf } from './mjcf/mjcf.ts';
import type { TemplateOptions } from './template/template.ts';
import type { WorldModel } from './world-model.ts';
import { readWorld } from './world/world.ts';
import { parseXml } from './xml.ts';

/** Reads world XML or MJCF by itself: every file that it refers to is listed as missing. */
export function parseWorld(
  text: string,
  file = 'world.xml',
  { params }: TemplateOptions = {},
): WorldModel {
  return formatOfXml(text) === 'mjcf'
    ? parseMjcf(text, file)
    : readWorld(parseXml(text, file), params);
}
