import { quote, SourceError, type Problem } from '../formats/problem.ts';
import { fileReader } from './file-reader.ts';
import { packageParameterSource } from './package-files.ts';
import './parameter-file.ts';
import { Parameter } from './parameter.ts';
import { assigned, declared, describeState, loaded, rangeWarning } from './state.ts';
import type { ParameterDeclaration, ParameterState } from './state.ts';
import { childPath, ParameterStore, UNSET } from './store.ts';
import { ParameterError, type ParameterDescription, type ParameterInput } from './value.ts';

export interface LoadOptions {
  /** The name that problems give. */
  file?: string;
  /** Takes this node's part of a ROS 2 file. Without it, each node becomes a container. */
  node?: string;
}

export interface PackageLoadOptions extends Pick<LoadOptions, 'node'> {
  /** A package with no such file is not an error. */
  optional?: boolean;
}

/**
 * An inner node of a parameter tree. Paths that its methods take and give are relative to it.
 *
 * ```ts
 * const gains = ParameterContainer.getRoot().container('gains');
 * const kp = gains.declare('kp', { value: 40, min: 0, max: 200, unit: 'N·m/rad' });
 * kp.value = 60;
 * ```
 */
export class ParameterContainer {
  static #root: ParameterContainer | undefined;

  #store = new ParameterStore();
  #path = '';
  #locked = false;
  /** The views handed out, so that asking twice gives the same object. */
  readonly #containers = new Map<string, ParameterContainer>();
  readonly #parameters = new Map<string, Parameter>();

  /** The tree of this process. `new ParameterContainer()` makes a separate one. */
  static getRoot(): ParameterContainer {
    return (ParameterContainer.#root ??= new ParameterContainer());
  }

  /** From the root of its tree, whose own path is empty. */
  get path(): string {
    return this.#path;
  }

  /** A child container, created if it is missing. */
  container(name: string): ParameterContainer {
    const path = childPath(this.#path, name);
    if (!this.#locked) this.#store.addChild(this.#path, name, 'containers');
    else if (!this.#hasContainer(name))
      throw new ParameterError(path, 'there is no such container');
    const child = this.#containers.get(name) ?? this.#view(path, this.#locked);
    this.#containers.set(name, child);
    return child;
  }

  /** A parameter, created if it is missing. The default is stored only if it has no value. */
  parameter(name: string, defaultValue?: ParameterInput): Parameter {
    const path = childPath(this.#path, name);
    if (!this.#locked) this.#store.claimDotted(this.#path, name);
    const state = this.#store.states.get(path);
    if (this.#locked) {
      if (state?.value === undefined) throw missing(path);
    } else if (defaultValue !== undefined && state?.value === undefined) {
      const { min, max, options } = state ?? UNSET;
      this.declare(name, { value: defaultValue, min, max, options });
    } else if (!state) {
      this.#store.addChild(this.#path, name, 'parameters');
      this.#store.commit([[path, UNSET]]);
    }
    return this.#parameterAt(name);
  }

  /** Gives a parameter its dtype and rules. It keeps a value that a file gave: see `warnings`. */
  declare(name: string, declaration: ParameterDeclaration): Parameter {
    const path = childPath(this.#path, name);
    this.#checkWritable();
    this.#store.claimDotted(this.#path, name);
    const state = declared(path, this.#store.state(path), declaration);
    this.#store.addChild(this.#path, name, 'parameters');
    this.#store.commit([[path, state]]);
    return this.#parameterAt(name);
  }

  /** The parameter at a path such as `gains/kp`, if there is one. It creates nothing. */
  find(path: string): Parameter | undefined {
    return this.#store.states.has(this.#prefix + path) ? this.#parameterAt(path) : undefined;
  }

  containerNames(): string[] {
    return [...(this.#store.children.get(this.#path)?.containers ?? [])];
  }

  parameterNames(): string[] {
    return [...(this.#store.children.get(this.#path)?.parameters ?? [])];
  }

  /** A live view that refuses changes, and in which a missing name is an error. */
  readOnly(): ParameterContainer {
    return this.#view(this.#path, true);
  }

  /** Every parameter below that has a value, oldest first. */
  describe(): ParameterDescription[] {
    return this.#states().map(([path, state]) => this.#describe(path, state));
  }

  /** One for each value below that came from a file and is outside its bounds or options. */
  warnings(): Problem[] {
    return this.#states().flatMap(([path, state]) => rangeWarning(path, state) ?? []);
  }

  /** Tells of each parameter below that appears or changes. Returns the function that stops it. */
  onChange(listener: (parameter: ParameterDescription) => void): () => void {
    const prefix = this.#prefix;
    return this.#store.listen((path) => {
      if (path.startsWith(prefix)) listener(this.#describe(path, this.#store.state(path)));
    });
  }

  /** Assigns to existing parameters: all of them, or none if one is refused. */
  assign(values: Readonly<Record<string, ParameterInput>>): void {
    this.#checkWritable();
    const changes = Object.entries(values).map(([relative, value]) => {
      const path = this.#prefix + relative;
      const state = this.#store.states.get(path);
      if (!state) throw missing(path);
      return [path, assigned(path, state, value)] as const;
    });
    this.#store.commit(changes);
  }

  /** Merges a parameter file and returns its warnings. A file that is refused changes nothing. */
  load(content: string | Uint8Array, { file = 'params.yaml', node }: LoadOptions = {}): Problem[] {
    return this.#load([{ file, content }], node);
  }

  /** Loads `install/config/<package>/config/<file>`, then the user's overlays of it. */
  loadFromPackageParameterFile(
    packageName: string,
    file = 'params.yaml',
    { optional = false, node }: PackageLoadOptions = {},
  ): Problem[] {
    const found = packageParameterSource()?.read(packageName, file);
    if (found?.files.length) return this.#load(found.files, node);
    if (optional) return [];
    throw new SourceError(
      { file: found?.expected ?? file },
      `there is no such parameter file for package ${quote(packageName)}`,
      found
        ? 'Run sultana setup, and start from the workspace or set SULTANA_WS to it.'
        : 'Import "sultana/node" to read from disk, or pass the text to load().',
    );
  }

  #load(files: { file: string; content: string | Uint8Array }[], node?: string): Problem[] {
    this.#checkWritable();
    const warnings: Problem[] = [];
    const changes = new Map<string, ParameterState>();
    const stateAt = (path: string): ParameterState => changes.get(path) ?? this.#store.state(path);
    const isKnown = (path: string): boolean => stateAt(this.#prefix + path).value !== undefined;
    const parsed = files.map(({ file, content }, index) => {
      const read = fileReader.read(content, { file, node, isKnown });
      for (const warning of read.warnings) warnings.push(warning);
      for (const entry of read.entries) {
        const name = entry.keys[entry.keys.length - 1];
        const nested = [...entry.keys.slice(0, -1), ...name.split('.')];
        const isNested =
          entry.form === 'ros' && !isKnown(entry.keys.join('/')) && isKnown(nested.join('/'));
        if (isNested) entry.keys = nested;
        const path = this.#prefix + entry.keys.join('/');
        const state = stateAt(path);
        const isOverlaid = index > 0 && state.dtype !== 'undefined';
        const base = isOverlaid ? { ...state, typed: true } : state;
        changes.set(path, loaded(path, base, entry.parameter, warnings));
      }
      return read;
    });
    for (const { containers, entries } of parsed) {
      for (const keys of containers) this.#addNames(keys, 'containers');
      for (const { keys } of entries) this.#addNames(keys, 'parameters');
    }
    this.#store.commit(changes);
    return warnings;
  }

  #addNames(keys: readonly string[], kind: 'containers' | 'parameters'): void {
    let parent = this.#path;
    keys.forEach((key, i) => {
      this.#store.addChild(parent, key, i < keys.length - 1 ? 'containers' : kind);
      parent = parent === '' ? key : `${parent}/${key}`;
    });
  }

  get #prefix(): string {
    return this.#path === '' ? '' : `${this.#path}/`;
  }

  #states(): [string, ParameterState][] {
    const prefix = this.#prefix;
    return [...this.#store.states].filter(
      ([path, { value }]) => value !== undefined && path.startsWith(prefix),
    );
  }

  #describe(path: string, state: ParameterState): ParameterDescription {
    return describeState(path.slice(this.#prefix.length), state);
  }

  #hasContainer(name: string): boolean {
    if (this.#store.children.get(this.#path)?.containers.has(name)) return true;
    return this.#states().some(([path]) => path.startsWith(`${this.#prefix}${name}/`));
  }

  #parameterAt(relative: string): Parameter {
    let parameter = this.#parameters.get(relative);
    if (!parameter) {
      const name = relative.slice(relative.lastIndexOf('/') + 1);
      parameter = new Parameter(this.#store, this.#prefix + relative, name, this.#locked);
      this.#parameters.set(relative, parameter);
    }
    return parameter;
  }

  #view(path: string, locked: boolean): ParameterContainer {
    const view = new ParameterContainer();
    view.#store = this.#store;
    view.#path = path;
    view.#locked = locked;
    return view;
  }

  #checkWritable(): void {
    if (this.#locked) throw new ParameterError(this.#path, 'the container is read-only');
  }
}

function missing(path: string): ParameterError {
  return new ParameterError(path, 'there is no such parameter');
}
