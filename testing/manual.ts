// The pieces of code in the manual.
import { readdirSync, readFileSync } from 'node:fs';

export interface Block {
  page: string;
  /** As `docs/page.md:LINE`. */
  place: string;
  language: string;
  code: string;
}

export const PAGES = ['README.md', 'examples/README.md'].concat(
  readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
);

export function blocksIn(...languages: string[]): Block[] {
  return PAGES.flatMap((page) => {
    const text = readFileSync(page, 'utf8');
    return Array.from(text.matchAll(/^```(\w+)\n(.*?)^```/gms), (match) => {
      const place = `${page}:${text.slice(0, match.index).split('\n').length}`;
      return { page, place, language: match[1], code: match[2] };
    });
  }).filter(({ language }) => languages.includes(language));
}

/** What the comments after its calls of `console.log` say that a program prints. */
export function promisedOutput(code: string): string[] {
  return Array.from(code.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, line]) => line);
}
