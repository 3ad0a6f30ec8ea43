// Finds the centres of three clouds of points.
import { SparkContext } from "kindling";

type Point = readonly [x: number, y: number];

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

function nearest(point: Point, centres: readonly Point[]): number {
  const distances = centres.map((centre) => distance(point, centre));
  return distances.indexOf(Math.min(...distances));
}

const sc = new SparkContext({ appName: "k-means" });
const clouds: Point[] = [
  [0, 1],
  [10, 10],
  [20, 5],
];
const points = sc
  .range(30_000)
  .map((i): Point => [clouds[i % 3][0] + Math.cos(i), clouds[i % 3][1] + Math.sin(i)])
  .cache();

let centres = await points.take(3);
for (let moved = Infinity; moved > 1e-6;) {
  const sums = await points
    .map((point) => [nearest(point, centres), { x: point[0], y: point[1], count: 1 }])
    .reduceByKey((a, b) => ({ x: a.x + b.x, y: a.y + b.y, count: a.count + b.count }))
    .collectAsMap();
  const next = centres.map((centre, i): Point => {
    const sum = sums.get(i);
    return sum ? [sum.x / sum.count, sum.y / sum.count] : centre;
  });
  moved = Math.max(...next.map((centre, i) => distance(centre, centres[i])));
  centres = next;
}

for (const centre of centres) console.log(centre.map((value) => Math.round(value) + 0).join(", "));
await sc.stop();
