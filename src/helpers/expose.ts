// Tools that know nothing of a class (deep equality, `structuredClone`, test reporters) see only own
// enumerable properties. To them, all objects with private state are empty, and so equal.

/** Gives the function that lends an instance a getter for its content, which `read` builds. */
export function contentExposer<T extends object>(
  read: (instance: T) => unknown,
): (instance: T) => void {
  const getter = {
    enumerable: true,
    get(this: T): unknown {
      return read(this);
    },
  };
  // No subclass will have a member of this name.
  return (instance) => Object.defineProperty(instance, '[[entries]]', getter);
}
