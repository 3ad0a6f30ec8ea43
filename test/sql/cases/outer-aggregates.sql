CREATE TEMP VIEW t AS SELECT * FROM VALUES ('a', 1), ('a', 4), ('b', 2), ('c', NULL), ('d', 9), ('d', 9) AS t(k, v);
CREATE TEMP VIEW u AS SELECT * FROM VALUES ('a', 4), ('b', 1), ('d', 2), ('e', 9) AS u(j, w);

SELECT k FROM t GROUP BY k HAVING EXISTS (SELECT 1 FROM u WHERE w = max(v));
SELECT k, max(v) FROM t GROUP BY k HAVING EXISTS (SELECT 1 FROM u WHERE w = max(v));
SELECT k, max(v) FROM t GROUP BY k HAVING NOT EXISTS (SELECT 1 FROM u WHERE w = max(t.v) AND j = k);
SELECT k, min(v), max(v) FROM t GROUP BY k HAVING EXISTS (SELECT 1 FROM u WHERE w > min(v) AND w <= max(v));
SELECT k, count(v) FROM t GROUP BY k HAVING k IN (SELECT j FROM u WHERE w >= count(v));
SELECT k, sum(v + 1) FROM t GROUP BY k HAVING (SELECT count(*) FROM u WHERE w < sum(v + 1)) > 2;
SELECT max(v) FROM t HAVING EXISTS (SELECT 1 FROM u WHERE w = max(v));
SELECT k, max(v) FROM t GROUP BY ROLLUP(k) HAVING EXISTS (SELECT 1 FROM u WHERE w = max(v));
SELECT k FROM t WHERE EXISTS (SELECT 1 FROM u WHERE w = max(v));
