import type { BlockFile, BlockId, MapOutput, TaskSuccess } from "#executor";
import type { ShuffleSizes } from "../engine.js";

/** What the driver knows of a shuffle's files. It does not refer to the shuffle, which can so become garbage. */
export class ShuffleState {
  readonly files: (BlockFile | undefined)[];
  /** Grows whenever a map task that ran again wrote something else, as one that draws random numbers does. */
  revision = 0;
  /** The summed revisions of the shuffles that the files were computed from. */
  basis: number | undefined;
  /** The published list of files, while it is complete. */
  listing: BlockId | undefined;
  /** Every list that was published, since tasks of another job may still be using an old one. */
  readonly published: BlockId[] = [];
  /** The run that is writing the missing files, which other jobs wait for. */
  running: Promise<void> | undefined;
  private readonly checksums: (number | undefined)[];
  private readonly bucketBytes: number[];
  private readonly counters = new Map<string, number>();

  constructor(
    readonly folder: string,
    mapCount: number,
    bucketCount: number,
  ) {
    this.files = new Array<undefined>(mapCount).fill(undefined);
    this.checksums = new Array<undefined>(mapCount).fill(undefined);
    this.bucketBytes = new Array<number>(bucketCount).fill(0);
  }

  missing(): number[] {
    return this.files.flatMap((file, index) => (file ? [] : [index]));
  }

  /** True if this is the partition's first output, and so the one whose side effects count. */
  register(partition: number, { file, sizes, checksum }: MapOutput, counters: TaskSuccess["counters"]): boolean {
    const earlier = this.checksums[partition];
    this.files[partition] = file;
    this.checksums[partition] = checksum;
    if (earlier !== undefined) {
      if (earlier !== checksum) this.revision++;
      return false;
    }
    for (let i = 0; i < sizes.length; i += 2) this.bucketBytes[sizes[i]] += sizes[i + 1];
    for (const [name, amount] of counters) this.counters.set(name, (this.counters.get(name) ?? 0) + amount);
    return true;
  }

  sizes(): ShuffleSizes {
    const { bucketBytes, counters } = this;
    return { bucketBytes, counters, totalBytes: bucketBytes.reduce((sum, bytes) => sum + bytes, 0) };
  }
}
