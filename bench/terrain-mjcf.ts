import type { HeightField } from '../worker/formats/world-model.ts';

/** The same heights. MuJoCo lists rows from +y down, and scales them to the range that it is given. */
export function terrainMjcf({
  xSamples,
  ySamples,
  xSize,
  ySize,
  heights,
}: HeightField): [asset: string, geom: string] {
  const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b)));
  const rows = Array.from({ length: ySamples }, (_, iy) =>
    heights.subarray(iy * xSamples, (iy + 1) * xSamples).join(' '),
  );
  return [
    `<asset><hfield name="terrain" nrow="${ySamples}" ncol="${xSamples}"
      size="${xSize / 2} ${ySize / 2} ${high - low} 1" elevation="${rows.reverse().join(' ')}"/></asset>`,
    `<geom type="hfield" hfield="terrain" pos="0 0 ${low}"/>`,
  ];
}
