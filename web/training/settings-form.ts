// The settings for one kind of robot, as the parameter editor and a file change them.
import type { DefinitionFile } from '../../worker/messages/message-files.ts';
import {
  declareSettings,
  loadSettings,
  readSettings,
  type SettingDefaults,
  settingName,
  type TrainingSettings,
} from '../../worker/learning/mpcnet/settings.ts';
import { ParameterContainer } from '../../worker/parameters/container.ts';
import { sameValue } from '../../worker/parameters/value.ts';
import { exportYaml } from '../../worker/parameters/yaml-export.ts';
import { ParameterEditor } from '../network/parameters/editor.ts';

export class SettingsForm {
  readonly editor: ParameterEditor;
  readonly #robot: SettingDefaults;
  readonly #container: ParameterContainer;

  constructor(robot: SettingDefaults) {
    const container = declareSettings(new ParameterContainer(), robot);
    this.#robot = robot;
    this.#container = container;
    this.editor = new ParameterEditor({
      set: async (values) => container.assign(values),
      watch(listener) {
        listener(container.describe());
        return container.onChange(() => listener(container.describe()));
      },
      close() {},
    });
  }

  read(): TrainingSettings {
    return readSettings(this.#container);
  }

  write(settings: TrainingSettings): void {
    for (const key of Object.keys(settings) as (keyof TrainingSettings)[])
      this.#container.assign({ [settingName(key)]: settings[key] });
  }

  /** Tells of each change, with a file of the settings that are not at their defaults. */
  onChange(listener: (file: string) => void): void {
    this.#container.onChange(() => {
      const changed = this.#container
        .describe()
        .filter((one) => !sameValue(one.value, one.default));
      listener(changed.length > 0 ? exportYaml(changed) : '');
    });
  }

  reset(): void {
    this.write(readSettings(declareSettings(new ParameterContainer(), this.#robot)));
  }

  /** Throws a `SourceError` that names a faulty setting, and then changes none. */
  load({ path, bytes }: DefinitionFile): void {
    const trial = declareSettings(new ParameterContainer(), {
      ...this.#robot,
      defaults: this.read(),
    });
    loadSettings(trial, bytes, path);
    this.write(readSettings(trial));
  }
}
