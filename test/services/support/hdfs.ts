import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { aptInstall, installed, run, startServer, type Store } from "./servers.js";

const HADOOP = "3.4.1";

// The shaded hadoop-client-minicluster is smaller, but answers 404 to every WebHDFS request.
const DEPENDENCIES = [
  `org.apache.hadoop:hadoop-minicluster:${HADOOP}`,
  "com.fasterxml.jackson.core:jackson-core:2.12.7",
  "junit:junit:4.13.2",
  "org.mockito:mockito-core:2.28.2",
];

function pom() {
  const coordinates = (id: string) =>
    id.replace(/(.*):(.*):(.*)/, "<groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version>");
  const dependencies = DEPENDENCIES.map((id) => `<dependency>${coordinates(id)}</dependency>`).join("");
  return `<project><modelVersion>4.0.0</modelVersion>${coordinates("test:hdfs:1")}<dependencies>${dependencies}</dependencies></project>`;
}

/** Starts real HDFS, Hadoop's mini cluster, on loopback. */
export async function startHdfs(): Promise<Store> {
  aptInstall("javac -version && mvn -version", "default-jdk-headless", "maven");
  const folder = installed(`hadoop-minicluster-${HADOOP}`, (project) => {
    writeFileSync(join(project, "pom.xml"), pom());
    const goal = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies";
    run("mvn", ["--batch-mode", "--quiet", goal, "-DoutputDirectory=jars"], project);
  });
  const data = mkdtempSync(join(tmpdir(), "kindling-hdfs-"));
  const main = fileURLToPath(new URL("MiniHdfs.java", import.meta.url));
  const options = ["-Xmx768m", "-XX:TieredStopAtLevel=1", `-Djava.io.tmpdir=${data}`, `-Dhadoop.log.dir=${data}`];
  const args = [...options, "-cp", join(folder, "jars", "*"), main, join(data, "dfs")];
  const server = await startServer("java", args, /HTTP port (\d+) ready/);
  return {
    url: "hdfs://127.0.0.1:8020/kindling",
    settings: { "spark.hadoop.dfs.namenode.http-address": `127.0.0.1:${server.match[1]}` },
    async stop() {
      await server.stop();
      rmSync(data, { recursive: true, force: true });
    },
  };
}
