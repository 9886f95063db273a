// Strings that must not cost more memory or time than they seem to.

/** Remembers a function's answers for its first texts. A document repeats a few names many times. */
export function remembering<T>(answer: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined || known.has(text)) return found as T; // It was stored as one.
    const fresh = answer(text);
    if (known.size < 1000) known.set(text, fresh);
    return fresh;
  };
}

/** The number of the line on which a position lies. */
export function lineAt(text: string, position: number): number {
  const before = text.slice(0, position);
  const lineBreak = /\r\n?|\n/g;
  let line = 1;
  while (lineBreak.test(before)) line++;
  return line;
}
