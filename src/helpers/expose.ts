// Tools that know nothing of a class (deep equality, `structuredClone`, test reporters) see only own
// enumerable properties. To them, all objects with private state are empty, and so equal. A getter on
// each instance would fix that, but defining one doubles the cost of a packet. So an instance owns a
// proxy, which is cheap, and gets that getter only when somebody looks.

/** `structuredClone` refuses a proxy, with this name in its message, and so with the fix. */
class CallToJSONFirst {
  readonly #owner: Iterable<unknown>;
  readonly #gather: (owner: Iterable<never>) => unknown;

  constructor(owner: Iterable<unknown>, gather: (owner: Iterable<never>) => unknown) {
    this.#owner = owner;
    this.#gather = gather;
  }

  static opened(view: CallToJSONFirst): object {
    if (Object.hasOwn(view, 'entries')) return view;
    // `viewOf` ties the two together.
    const get = (): unknown => view.#gather(view.#owner as Iterable<never>);
    return Object.defineProperty(view, 'entries', { enumerable: true, get });
  }
}

const traps: ProxyHandler<CallToJSONFirst> = {
  ownKeys: (view) => Reflect.ownKeys(CallToJSONFirst.opened(view)),
  get: (view, key): unknown => Reflect.get(CallToJSONFirst.opened(view), key),
  preventExtensions: (view) => Reflect.preventExtensions(CallToJSONFirst.opened(view)),
};

/** An object whose one property, `entries`, is always what `gather` makes of `owner`. */
export function viewOf<T>(owner: Iterable<T>, gather: (owner: Iterable<T>) => unknown): object {
  return new Proxy(new CallToJSONFirst(owner, gather), traps);
}
