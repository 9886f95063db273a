/** What is left of a field's name when letter case, spaces, `_` and `-` do not count. */
export function looseName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}
