import { afterAll, beforeAll, expect, test } from "vitest";
import { contentOf, fileSystemFor, listInput, save } from "../storage/support/storage.js";
import { startHdfs } from "./support/hdfs.js";
import { remoteContract } from "./support/remote-contract.js";
import { freePort, type Store } from "./support/servers.js";

const ADDRESS = "spark.hadoop.dfs.namenode.http-address";

let store: Store;
beforeAll(async () => void (store = await startHdfs()));
afterAll(() => store?.stop());

const place = remoteContract(() => store, ADDRESS);

test("lists more files than one page holds", async () => {
  const { folder, settings } = place();
  const fs = fileSystemFor(folder, settings);
  for (let i = 0; i < 120; i++) await fs.create(`${folder}/file +%${i}`).close();
  expect(await listInput(folder, settings)).toHaveLength(120);
});

test("finds the NameNode in a webhdfs:// path, or among several addresses", async () => {
  const { folder, settings } = place();
  await save(folder, { a: "a" }, { mode: "overwrite" }, settings);
  expect(await contentOf(folder.replace(/^hdfs:\/\/[^/]*/, `webhdfs://${settings[ADDRESS]}`))).toEqual({ a: "a" });
  const addresses = `127.0.0.1:${await freePort()},${settings[ADDRESS]}`;
  expect(await contentOf(folder.replace(/^hdfs:\/\/[^/]*/, "hdfs://"), { [ADDRESS]: addresses })).toEqual({ a: "a" });
});

test("says which user may not write", async () => {
  const { folder, settings } = place();
  const write = save(folder, { a: "a" }, { mode: "overwrite" }, { ...settings, "kindling.hdfs.user": "guest" });
  await expect(write).rejects.toThrow(/Not allowed to write .*user=guest/);
});
