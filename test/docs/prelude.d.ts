// The names that fragments in the docs may use without declaring them.
import type * as kindling from "kindling";

declare global {
  const SparkSession: typeof kindling.SparkSession;
  const SparkContext: typeof kindling.SparkContext;
  const F: typeof kindling.functions;
  const Window: typeof kindling.Window;
  const StructType: typeof kindling.StructType;
  const StructField: typeof kindling.StructField;
  const StringType: typeof kindling.StringType;
  const IntegerType: typeof kindling.IntegerType;

  const spark: kindling.SparkSession;
  const sc: kindling.SparkContext;
  const df: kindling.DataFrame;

  interface Cat {
    name: string;
    breed: string;
    age: number;
  }
  const cats: kindling.DataFrame<{ name: string; breed: string; age: number }>;
  const catsRdd: kindling.RDD<Cat>;
  const rows: kindling.RDD<kindling.Row>;
  const objects: Cat[];
}
