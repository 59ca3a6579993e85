import { MeshStandardMaterial, type WebGLProgramParametersWithUniforms } from 'three';

/**
 * A metal has no diffuse colour, so with nothing to reflect it is black. This one reflects the ambient
 * light as a sky over a darker floor, whose horizon blurs with roughness. It needs no texture.
 */
export class ReflectiveMaterial extends MeshStandardMaterial {
  override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
    shader.fragmentShader = shader.fragmentShader.replace(
      '#include <lights_fragment_maps>',
      `$&
      #if NUM_HEMI_LIGHTS > 0
        float rise = dot(reflect(-geometryViewDir, geometryNormal), hemisphereLights[0].direction);
        float blur = 0.05 + 2.0 * material.roughness * material.roughness;
        vec3 sky = hemisphereLights[0].skyColor * (0.5 - 0.15 * rise);
        vec3 below = hemisphereLights[0].groundColor * 0.4;
        radiance += material.metalness * mix(below, sky, smoothstep(-blur, blur, rise));
      #endif`,
    );
  }
}
