// The library needs these at once, since its calls do not await. The site fetches them on first use.
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { cut } from './cut.ts';

export function deferParts(): Plugin {
  return {
    name: 'sultana:defer-parts',
    apply: 'build',
    enforce: 'pre',
    transform: {
      filter: { id: /\/worker\/(parameters\/container|learning\/kernel)\.ts$/ },
      handler(code, id) {
        if (id.endsWith('container.ts'))
          return { code: cut(code, "import './parameter-file.ts';"), map: null };

        const [, source] = readFileSync('worker/learning/generated/binary.ts', 'utf8').split("'");
        const file = this.emitFile({ type: 'asset', name: 'control.txt', source });
        const imported = "import { fetchNow } from './fetch-now.ts';";
        const fetching = cut(code, "import { BINARY } from './generated/binary.ts';", imported);
        const fetched = `(fetchNow(import.meta.ROLLUP_FILE_URL_${file}))`;
        return { code: cut(fetching, '(BINARY)', fetched), map: null };
      },
    },
  };
}
