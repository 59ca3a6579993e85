import { formatBytes, formatCount } from '../../formats/limits.ts';
import type { Layout } from '../../network/directory.ts';
import { bare } from '../allow-list.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import { Fault } from '../problems.ts';

/** Of the bridge and its guard. */
const OWN_FOLDERS = /^(?:bridge|control|parameters|ros)\//;

export const isOwnFolder = (name: string): boolean => OWN_FOLDERS.test(name);

/** A robot's name here: the same, or under `ros/` if the bridge has another use for it. */
export function localName(rosName: string, taken: ReadonlySet<string>): string {
  const name = bare(rosName);
  return taken.has(name) || isOwnFolder(name) ? `ros/${name}` : name;
}

const LEAVE_OUT = 'Have the ROS 2 server leave out what is not needed.';

export const noRoom = (limit: string): Fault =>
  new Fault(`It is not mirrored: the limit is ${limit}.`, LEAVE_OUT);

/** Counts what is mirrored, since a peer hangs up on a network that offers too much. */
export class Room {
  #count = 0;
  #characters = 0;

  /** Throws unless these layouts can be read and fit. Returns the function that makes room again. */
  #take(...layouts: Layout[]): () => void {
    const { mirrored, schemaCharacters } = BRIDGE_LIMITS;
    const size = layouts.reduce((sum, layout) => sum + layout.codec().schema.length, 0);
    if (size > schemaCharacters)
      throw new Fault(`Its schema is over ${formatBytes(schemaCharacters)}.`, LEAVE_OUT);
    if (this.#count >= mirrored.count || this.#characters + size > mirrored.schemaCharacters) {
      const limit = `${formatCount(mirrored.count)}, with ${formatBytes(mirrored.schemaCharacters)} of schemas`;
      throw noRoom(limit);
    }
    this.#count++;
    this.#characters += size;
    return () => {
      this.#count--;
      this.#characters -= size;
    };
  }

  /** Holds that room while what `open` makes is open. */
  hold(layouts: Layout[], open: () => () => void): () => void {
    const free = this.#take(...layouts);
    try {
      const close = open();
      return () => [close, free].forEach((end) => end());
    } catch (error) {
      free();
      throw error;
    }
  }
}

export const BAD_SCHEMA = 'Check that the ROS 2 server can find the package that defines its type.';
