/** Makes one of three's vertex shaders take its colour from a GLSL expression: a vec4 in sRGB. */
export function withSrgbColor(vertexShader: string, color: string): string {
  const colored = vertexShader.replace(
    '#include <color_vertex>',
    `vColor = sRGBTransferEOTF(${color});`,
  );
  return `#include <colorspace_pars_fragment>\n${colored}`;
}
