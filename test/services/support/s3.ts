import { join } from "node:path";
import { S3 } from "@aws-sdk/client-s3";
import { aptInstall, freePort, installed, run, startServer, type Store } from "./servers.js";

const MOTO = "5.2.5";

/** Starts moto, an S3 server, on loopback with one empty bucket. */
export async function startS3(): Promise<Store & { client: S3; bucket: string }> {
  const folder = installed(`moto-${MOTO}`, (venv) => {
    aptInstall("python3 -c 'import ensurepip'", "python3-venv");
    run("python3", ["-m", "venv", venv]);
    run(join(venv, "bin", "pip"), ["install", `moto[s3]==${MOTO}`, "flask", "flask-cors"]);
  });
  const port = await freePort();
  const { stop } = await startServer(
    join(folder, "bin", "moto_server"),
    ["-H", "127.0.0.1", "-p", `${port}`],
    /Running on/,
  );
  const endpoint = `http://127.0.0.1:${port}`;
  const credentials = { accessKeyId: "test-key", secretAccessKey: "test-secret" };
  const client = new S3({ endpoint, credentials, region: "us-east-1", forcePathStyle: true });
  const bucket = "kindling";
  await client.createBucket({ Bucket: bucket });
  const settings = {
    "spark.hadoop.fs.s3a.endpoint": endpoint,
    "spark.hadoop.fs.s3a.endpoint.region": "us-east-1",
    "spark.hadoop.fs.s3a.path.style.access": "true",
    "spark.hadoop.fs.s3a.access.key": credentials.accessKeyId,
    "spark.hadoop.fs.s3a.secret.key": credentials.secretAccessKey,
  };
  return { url: `s3a://${bucket}`, settings, stop, client, bucket };
}
