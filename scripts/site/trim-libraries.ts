// Parts of our libraries that the studio never uses, and that the bundler cannot know it does not.
import type { Plugin } from 'vite';
import { cut } from './cut.ts';

const CUTS: [file: RegExp, trim: (code: string) => string][] = [
  // HTML's 2,000 named characters. We parse only XML.
  [
    /@xmldom\/xmldom\/lib\/entities\.js$/,
    (code) => cut(code, /(?<=exports\.HTML_ENTITIES = )freeze\(\{.*?\n\}\);/s, '{};'),
  ],
  // The three layouts that are not the dock.
  [
    /dockview-react\/dist\/package\/main\.esm\.mjs$/,
    (code) => {
      const pure = cut(code, /(?<=viewReact = )(?=React\.forwardRef)/g, '/* @__PURE__ */ ');
      return cut(pure, /^(Split|Grid|Pane)viewReact\.displayName = .*$/gm);
    },
  ],
  // Optional modules: windows, floating and edge groups, and groups and menus of tabs.
  [
    /dockview-core\/dist\/package\/main\.esm\.mjs$/,
    (code) => {
      const pure = cut(code, /(?<=Module = )(?=defineModule\()/g, '/* @__PURE__ */ ');
      const unused =
        /^\t(FloatingGroup|PopoutWindow|EdgeGroup|TabGroupChips|ContextMenu)Module,?$/gm;
      const theirMethods =
        /^\t(_doAdd(Popout|Floating)Group|mountFloatingWindow|disposePopoutWindow|handleBlockedPopout|addEdgeGroup)\(.*\{\n[^]*?^\t\}$/gm;
      const leftOut = '\t$1() { throw new Error("The build left this part of the dock out."); }';
      const [before, component] = cut(pure, unused).split(/(?=^var DockviewComponent = )/m);
      return before + cut(component, theirMethods, leftOut);
    },
  ],
  // The decoder for browsers with no SIMD, where the engine does not run either.
  [/meshopt_decoder\.module\.js$/, (code) => cut(code, /(?<=var wasm_base =)\s+'[^']+'/, "''")],
  // Headsets.
  [
    /three\/src\/renderers\/webxr\/WebXRManager\.js$/,
    () => `import { EventDispatcher } from '../../core/EventDispatcher.js';
export class WebXRManager extends EventDispatcher {
  enabled = false;
  isPresenting = false;
  getEnvironmentBlendMode() {}
  setAnimationLoop() {}
  dispose() {}
}`,
  ],
  // Comments and empty lines, which three.js's own build removes too.
  [
    /three\/src\/renderers\/shaders\/.*\.glsl\.js$/,
    (code) => code.replace(/[ \t]*\/\/.*|\/\*[^]*?\*\//g, '').replace(/\n\s+/g, '\n'),
  ],
];

/** We have our own. */
const isDockTheme = (selector: string): boolean => /^\.dockview-(theme|spaced)/.test(selector);

export function trimLibraries(): Plugin {
  return {
    name: 'sultana:trim-libraries',
    apply: 'build',
    enforce: 'pre',
    config: () => ({
      // Its sources can be left out one by one, and the workers import some of them anyway.
      resolve: { alias: [{ find: /^three$/, replacement: 'three/src/Three.js' }] },
      css: {
        postcss: {
          plugins: [
            {
              postcssPlugin: 'without-dock-themes',
              Rule(rule) {
                if (rule.selectors.every(isDockTheme)) rule.remove();
              },
            },
          ],
        },
      },
    }),
    transform: {
      filter: { id: CUTS.map(([file]) => file) },
      handler: (code, id) => ({ code: CUTS.find(([file]) => file.test(id))![1](code), map: null }),
    },
  };
}
