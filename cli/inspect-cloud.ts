import { formatCount } from '../worker/formats/limits.ts';
import { readPcd } from '../worker/formats/pcd/pcd.ts';
import { boundsOf, countPoints } from '../worker/perception/cloud.ts';
import { DiskFiles } from './host/disk-files.ts';
import { formatNumbers, table } from './terminal.ts';

export async function inspectCloud(
  path: string,
): Promise<{ summary: object; lines: string[]; warnings: string[] }> {
  const { header, cloud } = readPcd(await new DiskFiles().read(path), path);
  const { width, height, data } = header;
  const fields = header.fields.map(({ name }) => name);
  const [points, finite] = [width * height, countPoints(cloud)];
  const bounds = boundsOf(cloud) ?? null;
  const lines = table([
    ['Points', `${formatCount(points)}, of which ${formatCount(finite)} are finite`],
    ['Width × height', `${width} × ${height}`],
    ['Fields', fields.join(' ')],
    ['Data', data],
    ['Bounds', bounds ? `${formatNumbers(bounds.min)} to ${formatNumbers(bounds.max)} m` : 'none'],
  ]);
  const summary = { kind: 'cloud', points, finite, width, height, fields, data, bounds };
  return { summary, lines, warnings: [] };
}
