// Cuts Inter down to the characters and weights of the interface. Usage: tsx scripts/site/font.ts
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

type Subset = (font: Buffer, text: string, options: object) => Promise<Buffer>;

const require = createRequire(import.meta.url);
const subset = require('subset-font') as Subset;

const WHOLE = '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
const SIGNS = '\u00a0°±²³·¹×–—’“”…−';
const WEIGHTS = { min: 400, max: 750 };

const folder = new URL('../../web/styles/font/', import.meta.url);
mkdirSync(folder, { recursive: true });
const font = await subset(readFileSync(require.resolve(WHOLE)), ASCII + SIGNS, {
  variationAxes: { wght: WEIGHTS },
  keepFeatures: ['kern', 'tnum'],
});
writeFileSync(new URL('inter-basic.woff2', folder), font);
copyFileSync(require.resolve('@fontsource-variable/inter/LICENSE'), new URL('LICENSE', folder));

const face = (url: string, range: string): string => `@font-face {
  font-family: 'Inter';
  font-weight: ${WEIGHTS.min} ${WEIGHTS.max};
  font-display: swap;
  src: url('${url}') format('woff2');
  unicode-range: ${range};
}`;
const signs = Array.from(SIGNS, (sign) => `U+${sign.charCodeAt(0).toString(16)}`).join(', ');
writeFileSync(
  new URL('font.css', folder),
  `/* Written by scripts/site/font.ts. The whole font is fetched only for letters that the cut one lacks. */
${face(WHOLE, 'U+a1-ff, U+131, U+152-153')}

${face('./inter-basic.woff2', `U+20-7e, ${signs}`)}
`,
);
