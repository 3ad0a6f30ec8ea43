CREATE TEMP VIEW emp AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, DATE '2020-01-15'), (2, 'Bo', 10, 200, DATE '2020-01-17'), (3, 'Cy', 20, 200, DATE '2021-06-01'),
  (4, 'Di', NULL, 150, NULL), (5, NULL, 20, NULL, DATE '2021-06-02'), (6, 'Ed', 40, 200, DATE '2023-12-31')
  AS emp(id, name, dept, pay, hired);
CREATE TEMP VIEW n AS SELECT * FROM VALUES
  (1, named_struct('x', 1, 'y', named_struct('z', 'a', 'w', 2)), array(named_struct('x', 1), named_struct('x', 2)), map('k', 1), array(1, NULL)),
  (2, NULL, array(), map(), NULL) AS n(id, s, arr, m, nums);
SELECT * FROM emp WHERE pay >= 200 AND NOT dept = 10;
SELECT emp.*, id, id FROM emp ORDER BY id;
SELECT ALL dept FROM emp;
SELECT DISTINCT dept, pay FROM emp;
SELECT DISTINCT e.dept FROM emp e ORDER BY e.dept DESC;
SELECT DISTINCT dept FROM emp ORDER BY pay;
SELECT DISTINCT m FROM n;
SELECT name FROM emp ORDER BY pay DESC NULLS FIRST, id;
SELECT id, -id AS pay FROM emp ORDER BY pay;
SELECT id AS k FROM emp ORDER BY k % 2, emp.hired NULLS LAST, 1;
SELECT dept, name FROM emp ORDER BY ALL DESC;
SELECT id FROM emp ORDER BY 2;
SELECT id FROM emp ORDER BY sum(pay);
SELECT id FROM n ORDER BY m;
SELECT id FROM (SELECT id FROM emp) ORDER BY pay;
SELECT id FROM emp ORDER BY id LIMIT 1 + 1 OFFSET 3;
SELECT id FROM emp ORDER BY id LIMIT ALL OFFSET 4;
SELECT id FROM emp LIMIT 0;
SELECT id FROM emp LIMIT -1;
SELECT id FROM emp LIMIT id;
SELECT id FROM emp LIMIT 1L;
SELECT name FROM emp DISTRIBUTE BY dept SORT BY pay;
SELECT id FROM emp CLUSTER BY id;
SELECT /*+ REPARTITION(3, id), COALESCE(1) */ id FROM emp;
SELECT /*+ REPARTITION_BY_RANGE(2, id) NOPE(1) */ id FROM emp;
SELECT count(*) FROM emp TABLESAMPLE (2 ROWS);
SELECT count(*) FROM emp TABLESAMPLE (100 PERCENT) REPEATABLE (1);
SELECT id FROM emp WHERE id;
SELECT id FROM emp WHERE sum(pay) > 1;
SELECT id FROM emp WHERE rank() OVER (ORDER BY id) = 1;
SELECT id AS k FROM emp WHERE k = 1;
SELECT emp.id FROM emp AS e;
SELECT * FROM nope;
SELECT * FROM other.emp;
TABLE emp;
SELECT IDENTIFIER('e.' || 'id') + 1 FROM IDENTIFIER('emp') e;
FROM emp SELECT id WHERE id > 4;

SELECT pay * 2 AS double_pay, double_pay + id AS total, total + 1, total FROM emp;
SELECT id + 100 AS id, id + 1 AS next FROM emp;
SELECT rand() AS r, r - r AS zero FROM emp WHERE FALSE;
SELECT named_struct('a', id) AS s, s.a + 1 AS b FROM emp;
SELECT 1 AS x, 2 AS x, x + 1;
SELECT * EXCEPT (name, emp.hired) FROM emp;
SELECT * EXCEPT (s.y.z, arr, m, nums) FROM n WHERE id = 1;
SELECT s.* EXCEPT (y) FROM n;
SELECT * EXCEPT (nope) FROM emp;
SELECT * EXCEPT (id, id) FROM emp;
SELECT s.y.*, n.s.* FROM n;
-- from: n
? s.x ; S.Y.Z ; n.s.y.w + 1 ; s['x'] ; arr.x ; m.k ; m['k'] ; get(arr, 0).x ; arr[0].x ; s.nope ; id.x ; (s).x ; CAST(s.x AS STRING)
? struct(id, s.x, id + 1, 'a' AS b) ; struct(s.*) ; (id, 1) ; (id AS a, 2 AS b) ; array(s.x, id) ; struct() ; hash(s.*) ; exists((nums), x -> x > 1)
? transform(nums, x -> x + id) ; transform(nums, (id, i) -> id + i) ; transform(arr, e -> e.x) ; exists(nums, x -> x > 0)
? transform(nums, x -> transform(nums, y -> x * y)) ; aggregate(nums, 0, (acc, x) -> acc + coalesce(x, 0)) ; transform(nums, (x, X) -> x)
-- from:

SELECT id, explode(nums) FROM n;
SELECT id, explode_outer(nums) AS x, x + 1 AS y FROM n;
SELECT posexplode(nums) AS (p, x), explode(m) FROM n;
SELECT inline(arr) FROM n;
SELECT explode(sort_array(collect_list(id))) AS x, count(*) FROM n;
SELECT explode(nums) AS x FROM n ORDER BY id, x;
SELECT explode(nums) + 1 FROM n;
SELECT explode(m) AS one FROM n;
SELECT id FROM n WHERE explode(nums) > 1;
SELECT id, e.x FROM n LATERAL VIEW explode(nums) e AS x;
SELECT id, k, v FROM n LATERAL VIEW OUTER explode(m) e AS k, v;
SELECT id, e.*, y FROM n LATERAL VIEW posexplode(nums) e LATERAL VIEW explode(array(pos, col)) AS y WHERE y > 0;
SELECT id FROM n LATERAL VIEW abs(id) e AS x;

VALUES (1, 'a'), (2.5, NULL);
VALUES 1, 2 ORDER BY col1 DESC;
SELECT t.b FROM (VALUES (1, array(1)), (2, array(2L))) t(a, b);
VALUES (1), (1, 2);
VALUES (1), ('a');
VALUES (rand());
SELECT * FROM VALUES (1) t(a, b);
SELECT * FROM (SELECT 1) t(a, b);
SELECT * FROM range(3);
SELECT r.n FROM range(10, 0, -4, 2) AS r(n);
SELECT * FROM range(9007199254740992, 9007199254740994);
SELECT * FROM range(1, 2, 0);
SELECT * FROM explode(array(1, 2)) AS t(x);
SELECT * FROM explode(collection => map(1, 2));
SELECT * FROM stack(2, 1, 'a', 2, 'b');
SELECT * FROM abs(1);
SELECT * FROM nope(1);

-- config: spark.sql.caseSensitive=true
SELECT a, A FROM VALUES (1, 2) t(a, A);
SELECT ID FROM emp;
-- config:
SELECT a FROM VALUES (1, 2) t(a, A);

CREATE TEMP VIEW base AS SELECT 1 AS x;
CREATE OR REPLACE TEMPORARY VIEW renamed(y COMMENT 'why') AS SELECT x FROM base;
SELECT * FROM Renamed;
CREATE TEMP VIEW base AS SELECT 2 AS x;
CACHE TABLE rich AS SELECT id FROM emp WHERE pay > 200;
SELECT * FROM rich a JOIN rich b USING (id);
UNCACHE TABLE rich;
SHOW COLUMNS IN rich;
DESCRIBE emp;
DESCRIBE QUERY SELECT 1 AS one, array('a');
DROP VIEW renamed;
DROP VIEW IF EXISTS renamed;
DROP VIEW renamed;
SELECT * FROM renamed;
