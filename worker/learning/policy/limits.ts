// What a policy may cost before it is refused. docs/policies.md lists the same numbers.

export const POLICY_LIMITS = {
  joints: 1000,
  terms: 200,
  history: 1000,
  /** Numbers in the observation, and in each recurrent state. */
  tensorSize: 1_000_000,
  scanPoints: 10_000,
  /** Protobuf fields visited in one ONNX file, and graphs within graphs. */
  onnxFields: 5_000_000,
  onnxDepth: 32,
  onnxTextBytes: 2 ** 20,
  /** Inputs, outputs, metadata entries or weight files. */
  onnxEntries: 10_000,
} as const;
