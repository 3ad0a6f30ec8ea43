CREATE TEMP VIEW t1 AS SELECT * FROM VALUES (array(3, 1, NULL, 3)), (array(2)), (array()), (NULL) t(a);
SELECT transform(a, x -> x + 1) AS plus, transform(a, (x, i) -> i) AS places,
  transform(a, x -> transform(a, y -> x * y)) AS nested, filter(a, x -> x > 1) AS large,
  filter(a, (x, i) -> i % 2 = 0) AS even FROM t1;
SELECT exists(a, x -> x = 2), forall(a, x -> x > 0) FROM t1;
SELECT aggregate(a, 0, (n, x) -> n + coalesce(x, 0)),
  reduce(a, '', (s, x) -> concat_ws('', s, x), s -> length(s)) FROM t1;
SELECT zip_with(a, array('p', 'q'), (x, y) -> concat(y, x)), array_sort(array_compact(a), (x, y) -> y - x) FROM t1;
SELECT map_filter(m, (k, v) -> v > 0), transform_keys(m, (k, v) -> upper(k)),
  transform_values(m, (k, v) -> concat(k, v)),
  map_zip_with(m, map('c', 5, 'a', 7), (k, x, y) -> coalesce(x, 0) + y) FROM VALUES (map('a', 1, 'b', NULL)),
  (map()), (NULL) t(m);
SELECT transform(1, x -> x);
SELECT transform(array(1), (a, b, c) -> a);
SELECT filter(array(1), x -> 1);
SELECT aggregate(array(1.5D), 0, (n, x) -> n + x);
SELECT array_sort(array(1, 2), (a, b) -> 1L);
SELECT array_sort(array(1, 2), (a, b) -> int(NULL));
SELECT transform_keys(map(1, 1, 2, 2), (k, v) -> 0);
