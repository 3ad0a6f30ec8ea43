/** Everything reachable from `root`, each after all that it depends on. It does not recurse, so depth is no limit. */
export function inDependencyOrder<T>(root: T, dependenciesOf: (item: T) => Iterable<T>): T[] {
  const order: T[] = [];
  const seen = new Set([root]);
  const path: [T, Iterator<T>][] = [[root, dependenciesOf(root)[Symbol.iterator]()]];
  while (path.length > 0) {
    const [item, dependencies] = path[path.length - 1];
    const next = dependencies.next();
    if (next.done) {
      order.push(item);
      path.pop();
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      path.push([next.value, dependenciesOf(next.value)[Symbol.iterator]()]);
    }
  }
  return order;
}
