/** Remembers a function's answer for each object, as long as that lives. `undefined` is not remembered. */
export function memoize<K extends object, T>(find: (key: K) => T): (key: K) => T {
  const known = new WeakMap<K, T>();
  return (key) => {
    let answer = known.get(key);
    if (answer === undefined) known.set(key, (answer = find(key)));
    return answer;
  };
}
