// What a driver spends on tasks that do nothing. Usage: node bench/engines/many-tasks.js MASTER TASKS
import { SparkContext } from "kindling";

const [master, tasks] = [process.argv[2], Number(process.argv[3])];
const sc = new SparkContext({ master });
await sc.range(100).count();

const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
const counted = await sc.range(0, tasks, 1, tasks).count();
if (counted !== tasks) throw new Error(`${tasks} tasks counted ${counted} records`);
const { user, system } = process.cpuUsage(cpuBefore);
const run = { seconds: (performance.now() - started) / 1000, answer: { cpuSeconds: (user + system) / 1e6 } };
console.log(`RUN ${JSON.stringify(run)}`);
await sc.stop();
