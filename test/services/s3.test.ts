import { afterAll, beforeAll, expect, test } from "vitest";
import { contentOf, fileSystemFor, listInput, OutputJob, TaskOutput } from "../storage/support/storage.js";
import { remoteContract } from "./support/remote-contract.js";
import { startS3 } from "./support/s3.js";

let store: Awaited<ReturnType<typeof startS3>>;
beforeAll(async () => void (store = await startS3()));
afterAll(() => store?.stop());

const place = remoteContract(() => store, "spark.hadoop.fs.s3a.endpoint");

const keyOf = (path: string) => path.slice(store.url.length + 1);
const put = (path: string, Body: string) => store.client.putObject({ Bucket: store.bucket, Key: keyOf(path), Body });

test("lists and deletes more keys than one page holds", async () => {
  const { folder, settings } = place();
  await put(`${folder}/`, "");
  for (let i = 0; i < 1005; i++) await put(`${folder}/${i}`, "x");
  expect(await listInput(folder, settings)).toHaveLength(1005);
  await fileSystemFor(folder, settings).delete(folder);
  expect(await fileSystemFor(folder, settings).stat(folder)).toBeUndefined();
});

test.each(["commit", "abort"] as const)("no unfinished upload is left after %s", async (ending) => {
  const { folder, settings } = place();
  const uploads = async () =>
    (await store.client.listMultipartUploads({ Bucket: store.bucket, Prefix: keyOf(folder) })).Uploads ?? [];
  const job = (await OutputJob.begin(folder, settings, { mode: "overwrite" }))!;
  const attempt = () => TaskOutput.run(job.target, settings, (output) => output.createText("part").write("text"));
  const [chosen] = [await attempt(), await attempt()];
  expect(await uploads()).toHaveLength(2);
  await job[ending]([chosen]);
  expect(await uploads()).toEqual([]);
});

test("a bucket's own settings win, and a missing bucket is named", async () => {
  const { folder, settings } = place();
  await put(`${folder}/a`, "a");
  const key = "spark.hadoop.fs.s3a.endpoint";
  const own = {
    ...settings,
    [key]: "http://127.0.0.1:1",
    [`spark.hadoop.fs.s3a.bucket.${store.bucket}.endpoint`]: settings[key],
  };
  expect(await contentOf(folder.replace("s3a:", "s3:"), own)).toEqual({ a: "a" });
  await expect(listInput("s3://absent/a", settings)).rejects.toMatchObject({ code: "BUCKET_NOT_FOUND" });
});

test("reads a public object without signing", async () => {
  const { folder, settings } = place();
  await store.client.putObject({ Bucket: store.bucket, Key: keyOf(folder), Body: "public", ACL: "public-read" });
  const provider = {
    "spark.hadoop.fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider",
  };
  expect(await contentOf(folder, { ...settings, ...provider })).toEqual({ "": "public" });
  await put(`${folder}-private`, "private");
  await expect(contentOf(`${folder}-private`, { ...settings, ...provider })).rejects.toMatchObject({
    code: "PERMISSION_DENIED",
  });
});
