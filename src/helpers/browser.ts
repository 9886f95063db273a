// A bundle for browsers takes this in place of `evaluate.ts` and `kind/fast.ts`, as it never generates
// code. See "browser" in package.json.
export const evaluate = undefined;
export const nodeSource = undefined;
