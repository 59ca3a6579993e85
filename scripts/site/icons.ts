// Draws the installed app's icons from public/icon.svg. Usage: tsx scripts/site/icons.ts
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';

const folder = new URL('../../public/icons/', import.meta.url);
const rounded = readFileSync(new URL('../icon.svg', folder), 'utf8');

/** For a system that cuts its own shape: colour to the edges, and this many units of margin. */
const bleeding = (margin: number): string => {
  const size = 32 + 2 * margin;
  return rounded
    .replace('0 0 32 32', `${-margin} ${-margin} ${size} ${size}`)
    .replace(/width="32" height="32" rx="8"/, `x="-50%" y="-50%" width="200%" height="200%"`);
};

const ICONS: [name: string, pixels: number, svg: string][] = [
  ['192', 192, rounded],
  ['512', 512, rounded],
  ['maskable', 512, bleeding(4)],
  ['apple', 180, bleeding(1)],
];

mkdirSync(folder, { recursive: true });
for (const [name, pixels, svg] of ICONS) {
  const picture = sharp(Buffer.from(svg), { density: 72 * 32 }).resize(pixels);
  writeFileSync(new URL(`${name}.png`, folder), await picture.png({ palette: true }).toBuffer());
}
