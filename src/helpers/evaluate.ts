// The one place where text becomes code. A bundler for browsers takes `browser.ts` instead.

/** Runs the body of a function whose one parameter is `values`. */
type Evaluate = (body: string, values: readonly unknown[]) => unknown;

/** Bun and Deno name a version of Node too, but so do an Electron page and some workers. */
function isServer(): boolean {
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  const isWeb = 'document' in globalThis || 'WorkerGlobalScope' in globalThis;
  return process?.versions?.node !== undefined && !isWeb;
}

// Under a Content Security Policy, even an attempt that is caught is reported.
export const evaluate: Evaluate | undefined = isServer()
  ? // eslint-disable-next-line no-new-func, @typescript-eslint/no-implied-eval
    (body, values) => (new Function('values', body) as (given: unknown) => unknown)(values)
  : undefined;
