// Whole files are parsed in the workers by an npm package, imported in the usual way.
import { SparkSession } from "kindling";
import { XMLParser } from "fast-xml-parser";
import { data, output } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

interface Activation {
  account: string;
  model: string;
}

function activationsIn(xml: string): Activation[] {
  const parser = new XMLParser({ parseTagValue: false, isArray: (tag) => tag === "activation" });
  return parser.parse(xml).activations.activation;
}

const files = spark.sparkContext.wholeTextFiles(data("activations"));
const activations = files
  .flatMap(([, xml]) => activationsIn(xml))
  .toDF()
  .orderBy("account");

await activations.write.csv(output("activations"));
await activations.show();

await spark.stop();
