CREATE TEMP VIEW emp AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, DATE '2020-01-15'), (2, 'Bo', 10, 200, DATE '2020-01-17'), (3, 'Cy', 20, 200, DATE '2021-06-01'),
  (4, 'Di', NULL, 150, NULL), (5, NULL, 20, NULL, DATE '2021-06-02'), (6, 'Ed', 40, 200, DATE '2023-12-31')
  AS emp(id, name, dept, pay, hired);
SELECT id, sum(pay) OVER (), count(*) OVER (PARTITION BY dept), sum(pay) OVER (ORDER BY pay DESC) FROM emp;
SELECT id, row_number() OVER (PARTITION BY dept ORDER BY id DESC), rank() OVER (ORDER BY pay NULLS LAST) FROM emp;
SELECT id, lag(pay) OVER (ORDER BY id), lead(pay, 2, 0) OVER (ORDER BY id), lag(pay, 0) OVER (ORDER BY id) FROM emp;
SELECT id, sum(pay) OVER (ORDER BY id ROWS BETWEEN 2 PRECEDING AND CURRENT ROW) FROM emp;
SELECT id, sum(pay) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) FROM emp;
SELECT id, min(pay) OVER (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING) FROM emp;
SELECT id, max(pay) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING), max(pay) OVER (ORDER BY id ROWS 0 PRECEDING) AS same FROM emp;
SELECT id, count(*) OVER (ORDER BY pay RANGE BETWEEN 50 PRECEDING AND 0 FOLLOWING) FROM emp;
SELECT id, count(*) OVER (ORDER BY pay DESC RANGE BETWEEN CURRENT ROW AND 50 FOLLOWING) FROM emp;
SELECT id, count(*) OVER (ORDER BY pay / 100 RANGE 0.5 PRECEDING) AS n FROM emp;
SELECT id, count(*) OVER (ORDER BY hired RANGE 2 PRECEDING), count(*) OVER (ORDER BY hired RANGE INTERVAL 1 DAY PRECEDING) FROM emp;
SELECT id, count(*) OVER (ORDER BY timestamp(hired) RANGE BETWEEN CURRENT ROW AND INTERVAL 2 YEARS FOLLOWING) AS n FROM emp;
SELECT id, sum(pay) OVER w, avg(pay) OVER (v) FROM emp WINDOW w AS (PARTITION BY dept ORDER BY id), v AS w;
SELECT id, rank() OVER w AS r FROM emp ORDER BY r, id WINDOW w AS (ORDER BY pay);
SELECT id, last(pay) IGNORE NULLS OVER (ORDER BY id) AS a FROM emp;
SELECT first(pay IGNORE NULLS) AS a FROM emp WHERE id > 4;
SELECT id, lag(dept) IGNORE NULLS OVER (ORDER BY id) AS a, lag(dept) RESPECT NULLS OVER (ORDER BY id) AS b FROM emp;
SELECT id, sum(pay) FILTER (WHERE id > 2) OVER (ORDER BY id) FROM emp;
SELECT id, pay - avg(pay) OVER (PARTITION BY dept % 20) AS gap, gap > 0 AS above FROM emp;
SELECT id, sum(row_number() OVER (ORDER BY id)) OVER (ORDER BY id) AS n FROM emp;
SELECT DISTINCT dept, max(pay) OVER (PARTITION BY dept) FROM emp;
SELECT * FROM (SELECT id, row_number() OVER (ORDER BY id DESC) AS n FROM emp) WHERE n <= 2 AND id < 6;
SELECT id, explode(array(1, 2)) AS x, count(*) OVER () AS n FROM emp WHERE id < 3;
SELECT name FROM emp QUALIFY row_number() OVER (PARTITION BY dept ORDER BY id) = 1 ORDER BY id;
SELECT id, rank() OVER (ORDER BY pay DESC) AS r FROM emp QUALIFY r = 2;
SELECT dept, sum(pay) AS total FROM emp GROUP BY dept QUALIFY rank() OVER (ORDER BY total DESC) = 1;
SELECT id FROM emp QUALIFY id = 1;
-- from: emp
? rank() ; rank() OVER () ; abs(id) OVER () ; count(DISTINCT id) OVER () ; sum(id) OVER nope ; sum(id) OVER (RANGE 1 PRECEDING)
? sum(id) OVER (ORDER BY id, pay RANGE 1 PRECEDING) ; sum(id) OVER (ORDER BY name RANGE 1 PRECEDING) ; sum(id) OVER (ORDER BY id ROWS pay PRECEDING)
? sum(id) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 1 PRECEDING) ; sum(id) OVER (ORDER BY id ROWS UNBOUNDED FOLLOWING)
? sum(id) OVER (ORDER BY id ROWS 1.5 PRECEDING) ; sum(id) OVER (ORDER BY map(1, 1))
