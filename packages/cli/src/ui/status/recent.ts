/** A map that forgets its oldest entries once it has more than `limit`, apart from those that are still in use. */
export class Recent<K, V> extends Map<K, V> {
  /** How many entries have been added in all. */
  added = 0;

  constructor(
    private readonly limit: number,
    private readonly inUse: (value: V) => boolean = () => false,
  ) {
    super();
  }

  add(key: K, value: V): void {
    this.added++;
    for (const [old, held] of this) {
      if (this.size < this.limit) break;
      if (!this.inUse(held)) this.delete(old);
    }
    this.set(key, value);
  }

  newestFirst(): V[] {
    return [...this.values()].reverse();
  }
}
