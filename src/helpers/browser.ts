// A bundle for browsers takes this in place of `evaluate.ts`, `kind/fast.ts` and `chain/fast-handlers.ts`,
// as it never generates code. See "browser" in package.json.
export const evaluate = undefined;
export const nodeSource = undefined;
export const foldSource = undefined;
export const dispatchSource = undefined;
