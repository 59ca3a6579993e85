import {
  Color,
  DataTexture,
  Group,
  LinearMipmapLinearFilter,
  Mesh,
  MeshLambertMaterial,
  PlaneGeometry,
  RepeatWrapping,
  ShaderMaterial,
  ShadowMaterial,
  type Sphere,
  SRGBColorSpace,
  type Texture,
  UniformsLib,
  UniformsUtils,
  Vector2,
  type Vector3,
} from 'three';
import { HIDDEN, paintColor, parseAppearance, toColor } from './appearance.ts';
import { asHelper } from './layers.ts';
import { colorTexture } from './mesh-cache.ts';
import type { ViewSettings } from './settings.ts';
import type { Stage } from './stage.ts';

const vertexShader = /* glsl */ `
  #include <fog_pars_vertex>
  varying vec2 place;
  void main() {
    vec4 world = modelMatrix * vec4(position, 1.0);
    vec4 mvPosition = viewMatrix * world;
    place = world.xy;
    gl_Position = projectionMatrix * mvPosition;
    #include <fog_vertex>
  }`;

const fragmentShader = /* glsl */ `
  #include <fog_pars_fragment>
  uniform vec3 floorColor, lineColor;
  uniform vec2 centre;
  uniform float radius, spacing;
  varying vec2 place;

  // Lines a pixel wide, which fade out before they are dense enough to alias.
  float lines(float pitch) {
    vec2 cell = place / pitch;
    vec2 pixel = fwidth(cell);
    vec2 line = 1.0 - min(abs(fract(cell - 0.5) - 0.5) / pixel, 1.0);
    line *= 1.0 - smoothstep(0.03, 0.3, pixel);
    return max(line.x, line.y);
  }

  void main() {
    float ink = max(0.3 * lines(spacing), lines(10.0 * spacing));
    float fade = 1.0 - smoothstep(0.0, radius, distance(place, centre));
    gl_FragColor = vec4(mix(floorColor, lineColor, ink), fade * fade);
    #include <colorspace_fragment>
    #include <fog_fragment>
  }`;

/** Whatever lies level with the ground is drawn over it. */
const BEHIND = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 };
/** How much of a ground's own colour shows, so that the grid can still be read on it. */
const TINT = 0.45;
/** In metres: how far the tiles reach each way. */
const REACH = 1000;

/** Four squares, each of many texels so that their edges stay sharp. */
function chequer(): Texture {
  const side = 128;
  const bytes = new Uint8Array(4 * side * side).fill(255);
  for (let i = 0; i < side * side; i++)
    if (i % side < side / 2 !== i < (side * side) / 2) bytes.fill(200, 4 * i, 4 * i + 3);
  return Object.assign(new DataTexture(bytes, side, side), {
    colorSpace: SRGBColorSpace,
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    generateMipmaps: true,
    minFilter: LinearMipmapLinearFilter,
    needsUpdate: true,
  });
}

/**
 * The highest ground that is shown, since nothing can reach one below it. Sensors see tiles.
 * A view may instead have a grid that fades into the background, and the shadows that fall on it.
 */
export class Ground {
  readonly #uniforms = {
    floorColor: { value: new Color() },
    lineColor: { value: new Color() },
    centre: { value: new Vector2() },
    radius: { value: 1 },
    spacing: { value: 1 },
    ...UniformsUtils.clone(UniformsLib.fog),
  };
  readonly #square = new PlaneGeometry(2, 2);
  readonly #grid = new Mesh(
    this.#square,
    new ShaderMaterial({
      vertexShader,
      fragmentShader,
      uniforms: this.#uniforms,
      transparent: true,
      fog: true,
      ...BEHIND,
    }),
  );
  readonly #shade = new Mesh(this.#square, new ShadowMaterial({ depthWrite: false, ...BEHIND }));
  readonly #tiles = new Mesh(
    new PlaneGeometry(2 * REACH, 2 * REACH, 16, 16),
    new MeshLambertMaterial({ map: chequer(), ...BEHIND }),
  );
  readonly root = new Group().add(asHelper(this.#grid), asHelper(this.#shade), this.#tiles);
  #image: TexImageSource | null = null;
  #id?: number;
  #tileSize = 1;

  constructor() {
    this.root.userData.selectable = false;
    this.#grid.renderOrder = -2;
    this.#shade.renderOrder = -1;
    this.#shade.receiveShadow = this.#tiles.receiveShadow = true;
  }

  /** After a change of the stage's contents, or of the settings. */
  show({ contents }: Stage, settings: ViewSettings): void {
    const [id, ground] =
      [...contents.objects]
        .filter(([, { kind, appearance }]) => kind === 'ground' && appearance !== HIDDEN)
        .sort(([, a], [, b]) => b.pose.position[2] - a.pose.position[2])
        .at(0) ?? [];
    this.#id = id;
    this.root.visible = id !== undefined;

    const own = parseAppearance(ground?.appearance);
    const { floorColor, lineColor, spacing } = this.#uniforms;
    floorColor.value = paintColor(settings.groundColor);
    lineColor.value = paintColor(settings.gridColor);
    spacing.value = settings.gridSpacing;
    this.#shade.material.opacity = settings.gridShade;
    // Depth of field needs the floor's depth. Otherwise what is under it shows through.
    this.#grid.material.depthWrite = settings.depthOfField;

    const { material } = this.#tiles;
    if (settings.groundTexture !== this.#image) {
      this.#image = settings.groundTexture;
      material.map!.dispose();
      material.map = this.#image ? colorTexture(this.#image) : chequer();
    }
    this.#tileSize = settings.tileSize;
    const repeats = (2 * REACH) / settings.tileSize;
    // One tile has its corner at the middle. An image's top is toward +y.
    material.map!.repeat.set(repeats, -repeats);
    material.map!.offset.set(-repeats / 2, repeats / 2);
    material.map!.anisotropy = 4;
    material.color.lerpColors(floorColor.value, lineColor.value, 0.5);
    if (this.#image) material.color.set(0xffffff);
    if (!own) return;
    material.color.copy(toColor(own));
    floorColor.value.lerp(material.color, TINT);
  }

  /** Keeps it at its height, and the tiles under `focus`. */
  place(stage: Stage, { x, y }: Vector3): void {
    this.root.position.z = stage.poseOf(this.#id ?? 0)?.position[2] ?? 0;
    const step = this.#tileSize * Math.ceil(REACH / 10 / this.#tileSize);
    this.#tiles.position.set(step * Math.round(x / step), step * Math.round(y / step), 0);
  }

  /** Spreads the grid about what is `seen`. Shadows fall within `stretch` of its radii. */
  spread(eye: Vector3, { center, radius }: Sphere, stretch: number): void {
    const above = Math.abs(center.z - this.root.position.z);
    const extent = 2.2 * eye.distanceTo(center) + 4 * above;
    for (const { position } of [this.#grid, this.#shade]) position.set(center.x, center.y, 0);
    this.#grid.scale.setScalar(extent);
    this.#shade.scale.setScalar(Math.min(stretch * (1.4 * radius + above), extent));
    this.#uniforms.centre.value.set(center.x, center.y);
    this.#uniforms.radius.value = extent;
  }

  dress(style: ViewSettings['ground'] = 'tiles'): void {
    this.#tiles.visible = style === 'tiles';
    this.#grid.visible = this.#shade.visible = style === 'grid';
  }

  dispose(): void {
    this.#tiles.material.map!.dispose();
    for (const { geometry, material } of [this.#grid, this.#shade, this.#tiles]) {
      geometry.dispose();
      material.dispose();
    }
  }
}
