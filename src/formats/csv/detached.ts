/** V8 copies a shorter piece of a string by itself. */
const SHORTEST_VIEW = 13;

/**
 * The same text in memory of its own. A piece of a string is a view of the whole, so a cell that
 * is kept would keep its chunk of the input. Slicing a sum makes the engine copy the sum first.
 */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}
