import { unreadable } from "../file-system/failures.js";

/** How many leading bytes `refuseBinary` looks at. */
export const SIGNATURE_BYTES = 10;

/** The first bytes, in hexadecimal, of files that get taken for text. None of them can begin real text. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^1f8b08/, "it is compressed with gzip. Give it a name that ends in .gz."],
  [/^28b52ffd/, "it is compressed with zstd. Give it a name that ends in .zst."],
  [/^425a683.314159265359/, "it is compressed with bzip2. Give it a name that ends in .bz2."],
  [/^fd377a585a00/, "it is compressed with xz. Unpack it, or use gzip, zstd or bzip2."],
  [/^504b0304/, "it is a zip archive or an Excel workbook. Unpack it, or save it as CSV."],
  [/^d0cf11e0a1b11ae1/, "it is an Excel or other Office file. Save it as CSV."],
  [/^5041523115/, "it is a Parquet file. Use spark.read.parquet."],
  [/^4f5243(..){0,2}0[0-8]/, "it is an ORC file. Use spark.read.orc."],
];

/** Fails on a file whose first bytes show that it is not text. */
export function refuseBinary(path: string, head: Buffer): void {
  const hex = head.toString("hex", 0, SIGNATURE_BYTES);
  const known = SIGNATURES.find(([signature]) => signature.test(hex));
  if (known) throw unreadable(path, known[1]);
}
