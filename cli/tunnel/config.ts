// A tunnel's YAML: Raft's settings, with addresses for inputs and outputs and a file for the key.
import { dirname, resolve } from 'node:path';
import { SourceError } from '../../worker/formats/problem.ts';
import {
  DataFault,
  listOf,
  oneOf,
  optional,
  readChecked,
  recordOf,
  text,
  type Check,
} from '../../worker/learning/policy/data-checks.ts';
import { checkSettings, RaftSettingsError } from '../../worker/transport/check-settings.ts';
import { RAFT_LIMITS } from '../../worker/transport/limits.ts';
import type {
  CarrierSettings,
  RaftSettings,
  StreamSettings,
} from '../../worker/transport/settings.ts';
import { readParameterBytes } from '../host/package-parameters.ts';
import { input, output, type Endpoint } from './address.ts';
import { readKeyFile } from './key-file.ts';

/** What QUIC takes every path to carry: IPv6's least MTU, less headers and some to spare. */
const UDP_MTU = 1200;

export type StreamConfig = Omit<StreamSettings, 'output'> & { input?: Endpoint; output?: Endpoint };
export type CarrierConfig = Omit<CarrierSettings, 'output'> & { input: Endpoint; output: Endpoint };

interface Written {
  max_packet_bytes?: number;
  key_file?: string;
  streams: StreamConfig[];
  carriers: CarrierConfig[];
}

export interface TunnelConfig extends Omit<Written, 'key_file'> {
  key?: Uint8Array;
  warnings: DataFault[];
}

/** Raft has the rule for this value. */
const setting: Check<never> = (value) => (value ?? undefined) as never;

const written = recordOf<Written>({
  max_packet_bytes: setting,
  key_file: optional(text),
  streams: listOf(
    recordOf<StreamConfig>({
      stream_handle: setting,
      input: optional(input),
      output: optional(output),
      timeout: setting,
      delivery_policy: optional(oneOf('on_timeout', 'on_ordered')),
      extension: setting,
    }),
    1,
    RAFT_LIMITS.streams,
  ),
  carriers: listOf(
    recordOf<CarrierConfig>({
      carrier_handle: setting,
      input,
      output,
      mtu: setting,
      bandwidth_priority: setting,
      max_bandwidth_mbps: setting,
      force_max_bandwidth: setting,
      standby: setting,
      ack_delay_ms: setting,
    }),
    1,
    RAFT_LIMITS.carriers,
  ),
});

export function raftSettings(
  { max_packet_bytes, key, streams, carriers }: Omit<TunnelConfig, 'warnings'>,
  senderTo: (output: Endpoint) => (datagram: Uint8Array) => void,
): RaftSettings {
  return {
    max_packet_bytes,
    key,
    streams: streams.map(({ input: _input, output, ...stream }) => ({
      ...stream,
      output: output && senderTo(output),
    })),
    carriers: carriers.map(({ input: _input, output, ...carrier }) => ({
      mtu: max_packet_bytes === undefined ? UDP_MTU : undefined,
      ...carrier,
      output: senderTo(output),
    })),
  };
}

function idleSettings({ streams, carriers }: Written): DataFault[] {
  const warnings: DataFault[] = [];
  const idle = streams.findIndex((stream) => !stream.input && !stream.output);
  if (idle >= 0)
    warnings.push(
      new DataFault(['streams', idle], 'carries nothing', 'Give it an input or an output.'),
    );
  carriers.forEach(({ max_bandwidth_mbps: cap, bandwidth_priority: priority }, i) => {
    if (cap === undefined || priority !== undefined) return;
    const path = ['carriers', i, 'max_bandwidth_mbps'];
    warnings.push(new DataFault(path, 'has no effect', 'Give every carrier a bandwidth_priority.'));
  });
  return warnings;
}

export class ConfigFile {
  readonly #file: string;
  readonly #content: Uint8Array;

  constructor(file: string) {
    this.#file = file;
    this.#content = readParameterBytes(file);
  }

  read(): TunnelConfig {
    return readChecked(this.#content, this.#file, (value, path) => {
      const { key_file: keyFile, ...config } = written(value, path);
      try {
        checkSettings(raftSettings(config, () => () => {}));
      } catch (error) {
        if (!(error instanceof RaftSettingsError)) throw error;
        throw new DataFault(error.path, error.problem, error.rule);
      }
      const warnings = idleSettings(config);
      if (keyFile === undefined) return { ...config, warnings };
      const { key, warning } = readKeyFile(resolve(dirname(this.#file), keyFile));
      return { ...config, key, warnings: warning ? [...warnings, warning] : warnings };
    });
  }

  /** Gives its line to a fault that is found after reading, such as a port in use. */
  place(fault: DataFault): SourceError {
    try {
      return readChecked(this.#content, this.#file, () => {
        throw fault;
      });
    } catch (error) {
      if (error instanceof SourceError) return error;
      throw error;
    }
  }
}
