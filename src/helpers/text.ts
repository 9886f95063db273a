/** Parses JSON text; `undefined`, which no JSON stands for, if it is not JSON. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One character for each code. In blocks, as a call takes only so many arguments. */
export function fromCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < codes.length; start += 8192) {
    // Spreading the block would take several times as long.
    text += String(Reflect.apply(String.fromCharCode, null, codes.subarray(start, start + 8192)));
  }
  return text;
}
