import { ContactIndex } from './contact.ts';
import { RayQueryView, WorldView } from './generated/layout.ts';
import { GeometryStore } from './geometry/geometry-store.ts';
import { Arena, type Heap } from './heap.ts';
import { MaterialTable } from './materials.ts';
import { RayCaster } from './ray-grid.ts';
import { WorldSensors } from './sensors/world-sensors.ts';
import type { WorldObject } from './world-object.ts';

/** What the objects of one world share. */
export class Scene {
  readonly heap: Heap;
  readonly settings: WorldView;
  readonly materials: MaterialTable;
  readonly geometry: GeometryStore;
  readonly contacts: ContactIndex;
  readonly rayQuery: RayQueryView;
  readonly rays: RayCaster;
  /** In the engine's order. */
  readonly objects: WorldObject[] = [];
  readonly sensors: WorldSensors = new WorldSensors(this);

  constructor(heap: Heap) {
    this.heap = heap;
    this.settings = new WorldView(heap, heap.kernel.getWorld());
    this.materials = new MaterialTable(heap);
    this.geometry = new GeometryStore(heap);
    this.rayQuery = new Arena(heap).struct(RayQueryView);
    this.rays = new RayCaster(heap);
    this.contacts = new ContactIndex(this.settings);
    this.settings.defaultMaterial = this.materials.unlisted.address;
  }
}
