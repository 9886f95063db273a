// Stands for `evaluate.ts` in a bundle for browsers. See "browser" in package.json.
export const evaluate = undefined;
