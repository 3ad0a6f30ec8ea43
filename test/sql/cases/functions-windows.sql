CREATE TEMP VIEW t1 AS SELECT * FROM VALUES ('a', 1, 10), ('a', 2, NULL), ('a', 3, 10), ('a', 4, 30), ('a', 5, NULL),
  ('b', 6, 5) t(g, i, v);
SELECT i, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w,
  cume_dist() OVER w FROM t1 WINDOW w AS (PARTITION BY g ORDER BY v);
SELECT i, row_number() OVER w, ntile(3) OVER w, ntile(9) OVER w FROM t1 WINDOW w AS (PARTITION BY g ORDER BY i);
SELECT i, lag(v) OVER w, lead(v, 2, -i) OVER w, lag(v, -1) OVER w, lead(v, 0) OVER w,
  lag(v, 1, 0.5) OVER w FROM t1 WINDOW w AS (PARTITION BY g ORDER BY i);
SELECT i, lag(v) IGNORE NULLS OVER w, lead(v, 2, 0) IGNORE NULLS OVER w, nth_value(v, 2) OVER w,
  nth_value(v, 2) IGNORE NULLS OVER w FROM t1 WINDOW w AS (PARTITION BY g ORDER BY i);
SELECT i, collect_list(v) OVER w AS seen, mode(v) OVER (PARTITION BY g) AS usual, last(v, true) OVER w AS filled,
  nth_value(v, 2) OVER (ORDER BY i ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS second FROM t1 WINDOW w AS (PARTITION BY g ORDER BY i);
SELECT ntile(0) OVER (ORDER BY 1);
SELECT nth_value(1, 0) OVER (ORDER BY 1);

CREATE TEMP VIEW t2 AS SELECT * FROM VALUES (array(3, 1, NULL, 3)), (array(2)), (array()), (NULL) t(a);
SELECT explode(a) FROM t2;
SELECT explode_outer(a) FROM t2;
SELECT posexplode(a) FROM t2;
SELECT posexplode_outer(a) FROM t2;

CREATE TEMP VIEW t3 AS SELECT * FROM VALUES (map('a', 1, 'b', NULL)), (map()), (NULL) t(m);
SELECT explode(m) FROM t3;
SELECT posexplode_outer(m) FROM t3;

CREATE TEMP VIEW t4 AS SELECT * FROM VALUES (array(named_struct('n', 1, 's', 'a'), NULL)), (array()), (NULL) t(a);
SELECT inline(a) FROM t4;
SELECT inline_outer(a) FROM t4;
SELECT stack(2, 1, 'a', NULL, 'b');
SELECT stack(3, 1, 2, 3, 4);
SELECT stack(2, 1, 'a');
SELECT stack(0, 1);
SELECT explode(1);
SELECT inline(array(1));
