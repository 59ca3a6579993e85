// `sultana/viewer`. Whatever is exported here is a promise to users.
export type { ExtraCamera, ExtraCameraOptions } from './extra-camera.ts';
export type { ObjectStyle } from './mirror.ts';
export type { ViewerSensors } from './sensors/viewer-sensors.ts';
export type { ViewSettings } from './settings.ts';
export { type FrameInput, type Hit, Viewer, type ViewerOptions } from './viewer.ts';
export type { CameraFrustum } from './visuals/camera-frustum.ts';
export type { CoordinateFrame } from './visuals/coordinate-frame.ts';
export type { CustomMesh, VertexArrays } from './visuals/custom-mesh.ts';
export type { InstancedVisuals } from './visuals/instanced-visuals.ts';
export { MaterialType, type VisualMaterial } from './visuals/material.ts';
export type { PointCloud } from './visuals/point-cloud.ts';
export { VisualShape } from './visuals/shapes.ts';
export type { Visual } from './visuals/visual.ts';
export type { Visuals } from './visuals/visuals.ts';
