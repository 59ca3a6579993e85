/** As many arguments as every engine takes in one call. */
const RUN = 0x6000;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += RUN) {
    const run: unknown = bytes.subarray(start, start + RUN);
    text += btoa(String.fromCharCode.apply(null, run as number[]));
  }
  return text;
}

/** Nothing, if the text is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  try {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return bytes;
  } catch {
    return undefined;
  }
}
