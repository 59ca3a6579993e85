import { formatCount } from '../formats/limits.ts';
import { extension } from '../formats/paths.ts';
import { warning } from '../formats/problem.ts';
import type { Vec3 } from '../math/spatial.ts';
import { type Cloud, countPoints } from '../perception/cloud.ts';
import { PERCEPTION_LIMITS } from '../perception/limits.ts';
import { refusal } from './drop.ts';
import type { FileSet } from './file-set.ts';

export interface CloudFile {
  path: string;
  cloud: Cloud;
  viewpoint: Vec3;
  /** The file itself, for a project to keep. */
  content: Blob;
}

export const isCloudPath = (path: string): boolean => extension(path) === 'pcd';

/** A file that is faulty, or beyond the limits, is added to those that the drop skipped. */
export async function readClouds(files: FileSet): Promise<CloudFile[] | undefined> {
  const paths = files.paths().filter(isCloudPath);
  if (paths.length === 0) return undefined;
  const { readPcd } = await import('../formats/pcd/pcd.ts');
  const { cloudFiles, cloudPoints } = PERCEPTION_LIMITS;
  const clouds: CloudFile[] = [];
  let points = 0;
  for (const path of paths) {
    try {
      const { header, cloud } = readPcd(files.get(path)!, path);
      if ((points += countPoints(cloud)) > cloudPoints || clouds.length === cloudFiles) {
        const cause = `this cloud and any after it were left out, since ${cloudFiles} files and ${formatCount(cloudPoints)} points are shown at most`;
        files.skipped.push(warning({ file: path }, cause, 'Drop fewer at a time.'));
        break;
      }
      const content = new Blob([files.get(path) as Uint8Array<ArrayBuffer>]);
      clouds.push({ path, cloud, viewpoint: header.viewpoint, content });
    } catch (error) {
      files.skipped.push(refusal(error).problem);
    }
  }
  return clouds;
}
