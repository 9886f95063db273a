import { show } from './show.js';

/** What a printer passes to a method named `nodejs.util.inspect.custom`. Some leave out the last. */
export type InspectParameters = [
  depth: number | null,
  options: object,
  inspect?: (value: unknown, options: object) => string,
];

/** Shows what an object holds, as the printer that asks would. */
export function inspector(
  ...[depth, options, inspect]: InspectParameters
): (value: unknown) => string {
  if (typeof inspect !== 'function') return (value) => show(value);
  return (value) => inspect(value, { ...options, depth: depth && depth - 1 });
}
