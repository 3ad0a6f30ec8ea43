CREATE TEMP VIEW l AS SELECT * FROM VALUES
  (1, 'a', 10), (1, 'b', 20), (2, 'a', NULL), (3, NULL, 30), (NULL, 'c', 40), (NULL, NULL, 50), (5, 'e', 5) AS l(k, s, v);
CREATE TEMP VIEW r AS SELECT * FROM VALUES
  (1, 'a', 15), (1, 'x', 25), (2, 'a', 7), (4, NULL, 1), (NULL, 'c', 45), (NULL, NULL, NULL) AS r(k, s, w);
CREATE TEMP VIEW u AS SELECT * FROM VALUES (1, 'one'), (2, 'two'), (4, 'four'), (NULL, 'none') AS u(k, name);
CREATE TEMP VIEW nothing AS SELECT * FROM r WHERE w > 1000;
CREATE TEMP VIEW keys AS SELECT * FROM VALUES
  (1, 9007199254740993L, 0.0D, 1.50, true, DATE '2020-01-01', X'01', array(1, NULL), named_struct('a', 1, 'b', 'x'), '東'),
  (2, 9007199254740992L, -0.0D, 1.5, true, DATE '2020-01-01', X'0100', array(1, NULL), named_struct('a', 1, 'b', 'x'), 'q'),
  (3, 9007199254740993L, double('NaN'), 99999999999999999999.25, false, NULL, X'01', array(), named_struct('a', NULL, 'b', 'x'), '東'),
  (4, -2147483648L, double('NaN'), 99999999999999999999.25, NULL, DATE '1900-01-01', NULL, NULL, NULL, ''),
  (5, NULL, NULL, NULL, false, NULL, X'', array(1), named_struct('a', NULL, 'b', 'x'), NULL)
  AS keys(id, big, d, m, flag, day, bin, list, pair, text);

-- Equal keys
SELECT * FROM l JOIN r ON l.k = r.k;
SELECT * FROM l LEFT JOIN r ON l.k = r.k;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k;
SELECT * FROM l FULL JOIN r ON l.k = r.k;
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k;
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k;
SELECT * FROM l JOIN r ON l.k = r.k AND l.s = r.s;
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND l.s = r.s;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k AND l.s = r.s;
SELECT * FROM l FULL JOIN r ON l.k = r.k AND l.s = r.s;
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k AND l.s = r.s;
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k AND l.s = r.s;
SELECT * FROM l JOIN r ON l.k <=> r.k;
SELECT * FROM l LEFT JOIN r ON l.k <=> r.k;
SELECT * FROM l RIGHT JOIN r ON l.k <=> r.k;
SELECT * FROM l FULL JOIN r ON l.k <=> r.k;
SELECT * FROM l LEFT SEMI JOIN r ON l.k <=> r.k;
SELECT * FROM l LEFT ANTI JOIN r ON l.k <=> r.k;
SELECT * FROM l JOIN r ON l.k = r.k AND v < w;
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND v < w;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k AND v < w;
SELECT * FROM l FULL JOIN r ON l.k = r.k AND v < w;
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k AND v < w;
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k AND v < w;
-- Conditions on one side, and without keys
SELECT * FROM l JOIN r ON l.k = r.k AND v > 10 AND w < 20;
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND v > 10 AND w < 20;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k AND v > 10 AND w < 20;
SELECT * FROM l FULL JOIN r ON l.k = r.k AND v > 10 AND w < 20;
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k AND v > 10 AND w < 20;
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k AND v > 10 AND w < 20;
SELECT * FROM l JOIN r ON v < w;
SELECT * FROM l LEFT JOIN r ON v < w;
SELECT * FROM l RIGHT JOIN r ON v < w;
SELECT * FROM l FULL JOIN r ON v < w;
SELECT * FROM l LEFT SEMI JOIN r ON v < w;
SELECT * FROM l LEFT ANTI JOIN r ON v < w;
SELECT * FROM l JOIN r ON false;
SELECT * FROM l LEFT JOIN r ON false;
SELECT * FROM l RIGHT JOIN r ON false;
SELECT * FROM l FULL JOIN r ON false;
SELECT * FROM l LEFT SEMI JOIN r ON false;
SELECT * FROM l LEFT ANTI JOIN r ON false;
-- A unique and an empty side
SELECT * FROM l JOIN u r ON l.k = r.k;
SELECT * FROM l LEFT JOIN u r ON l.k = r.k;
SELECT * FROM l RIGHT JOIN u r ON l.k = r.k;
SELECT * FROM l FULL JOIN u r ON l.k = r.k;
SELECT * FROM l LEFT SEMI JOIN u r ON l.k = r.k;
SELECT * FROM l LEFT ANTI JOIN u r ON l.k = r.k;
SELECT * FROM l JOIN nothing r ON l.k = r.k;
SELECT * FROM l LEFT JOIN nothing r ON l.k = r.k;
SELECT * FROM l RIGHT JOIN nothing r ON l.k = r.k;
SELECT * FROM l FULL JOIN nothing r ON l.k = r.k;
SELECT * FROM l LEFT SEMI JOIN nothing r ON l.k = r.k;
SELECT * FROM l LEFT ANTI JOIN nothing r ON l.k = r.k;
-- Keys of every type
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.big = b.big;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.big <=> b.big;
SELECT count(*), min(id), big IS NULL FROM keys GROUP BY big;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.d = b.d;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.d <=> b.d;
SELECT count(*), min(id), d IS NULL FROM keys GROUP BY d;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.m = b.m;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.m <=> b.m;
SELECT count(*), min(id), m IS NULL FROM keys GROUP BY m;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.flag = b.flag;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.flag <=> b.flag;
SELECT count(*), min(id), flag IS NULL FROM keys GROUP BY flag;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.day = b.day;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.day <=> b.day;
SELECT count(*), min(id), day IS NULL FROM keys GROUP BY day;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.bin = b.bin;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.bin <=> b.bin;
SELECT count(*), min(id), bin IS NULL FROM keys GROUP BY bin;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.list = b.list;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.list <=> b.list;
SELECT count(*), min(id), list IS NULL FROM keys GROUP BY list;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.pair = b.pair;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.pair <=> b.pair;
SELECT count(*), min(id), pair IS NULL FROM keys GROUP BY pair;
SELECT a.id, b.id FROM keys a FULL JOIN keys b ON a.text = b.text;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.text <=> b.text;
SELECT count(*), min(id), text IS NULL FROM keys GROUP BY text;
-- Filters above outer joins
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE w > 10;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE w IS NULL;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE w > 10 OR v > 25;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE coalesce(w, 0) < 10;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE NOT (w > 10 AND v > 100);
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE v IN (w, 30);
SELECT * FROM l FULL JOIN r ON l.k = r.k WHERE v > 10;
SELECT * FROM l FULL JOIN r ON l.k = r.k WHERE w > 10 AND v > 10;
SELECT * FROM l LEFT JOIN (SELECT k, 7 AS seven FROM r) r ON l.k = r.k WHERE seven IS NULL;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE l.k = 1;
SELECT * FROM (SELECT * FROM l WHERE k IS NULL) l LEFT JOIN r ON l.k <=> r.k;
SELECT * FROM l ANTI JOIN (SELECT * FROM r WHERE k > 1) r ON l.k = r.k;
SELECT * FROM nothing FULL JOIN l ON l.k = nothing.k;
-- Several tables
SELECT * FROM l, r, u WHERE l.k = u.k AND r.k = u.k;
SELECT count(*), sum(v), sum(w) FROM l CROSS JOIN r CROSS JOIN u;
SELECT * FROM l LEFT JOIN r ON l.k = r.k JOIN u ON r.k = u.k;
SELECT * FROM l LEFT JOIN r ON l.s = r.s LEFT JOIN u ON r.k = u.k;
SELECT * FROM l FULL JOIN r USING (k) FULL JOIN u USING (k);
SELECT * FROM l JOIN r USING (k) JOIN u USING (k) WHERE v + w > 30;
SELECT * FROM l, r WHERE (l.k = r.k AND v = 10 AND w = 15) OR (l.k = r.k AND v = 20 AND w > 20);
SELECT * FROM l JOIN r ON l.k + 1 = bigint(r.k) * 2;
SELECT * FROM l JOIN r ON l.k = r.k OR l.s = r.s;
SELECT /*+ BROADCAST(l) */ * FROM l RIGHT JOIN r ON l.k = r.k;
SELECT /*+ MERGE(r) */ * FROM l JOIN r ON l.k = r.k;
SELECT 1 FROM l JOIN r ON l.k = r.k;
-- Set operations
SELECT k, s FROM l INTERSECT SELECT k, s FROM r;
SELECT k, s FROM l EXCEPT SELECT k, s FROM r;
SELECT k FROM l INTERSECT ALL SELECT k FROM r;
SELECT s FROM l EXCEPT ALL SELECT s FROM r WHERE w <> 7;
SELECT k, k + 1 FROM l EXCEPT ALL SELECT k, k + 1 FROM u;
SELECT k FROM l UNION SELECT k FROM r UNION ALL SELECT k FROM u;
SELECT * FROM (SELECT k, v FROM l UNION ALL SELECT w, k FROM r UNION ALL SELECT k, k FROM u) WHERE v > 1;
SELECT count(*) FROM (SELECT k FROM l UNION ALL SELECT k FROM nothing);
SELECT list, d FROM keys EXCEPT SELECT list, d FROM keys WHERE id > 1;
-- Aggregation
SELECT count(*), count(k), sum(k), avg(k), min(s), collect_list(k) FROM nothing;
SELECT k, count(*) FROM nothing GROUP BY k;
SELECT sum(big), avg(big), min(big), max(big), sum(m), avg(m), min(m), max(m), min(d + 1), max(d), min(day) FROM keys;
SELECT flag, sum(big), min(big), max(m), max(d + 1), min(d + 1), sum(d) FROM keys GROUP BY flag;
SELECT sum(x) FROM VALUES (9007199254740991), (9007199254740991), (1), (-9007199254740990) t(x);
SELECT sum(x) FROM VALUES (9223372036854775807), (1) t(x);
SELECT sum(x) FROM VALUES (99999999999999999999999999999999999999), (1) t(x);
SELECT count(DISTINCT k), sum(DISTINCT k) FROM l;
SELECT count(DISTINCT k, s), count(DISTINCT 1) FROM l;
SELECT count(DISTINCT 1) FROM nothing;
SELECT s, count(DISTINCT k), count(DISTINCT v), sum(v), count(*) FROM l GROUP BY s;
SELECT count(DISTINCT k), count(*), sum(w), collect_list(w) FROM nothing;
SELECT count(DISTINCT k) FILTER (WHERE v > 10), count(DISTINCT k), max(v) FILTER (WHERE k = 1) FROM l;
SELECT sum(100 div (v - 10)) FILTER (WHERE v <> 10) FROM l;
SELECT k, s, count(DISTINCT v), sum(v) FROM l GROUP BY CUBE (k, s);
SELECT k, sum(v) FROM l GROUP BY ROLLUP (k) HAVING k IS NULL;
SELECT * FROM (SELECT count(*) AS n FROM l) WHERE 1 = 0;
SELECT 1 FROM (SELECT count(*) FROM nothing);
-- Sorts, limits and generators
SELECT * FROM l ORDER BY k DESC, s NULLS LAST;
SELECT id FROM keys ORDER BY d DESC NULLS FIRST, big, id;
SELECT * FROM (SELECT s FROM l ORDER BY v DESC LIMIT 3 OFFSET 1);
SELECT * FROM (SELECT * FROM (SELECT v FROM l ORDER BY v LIMIT 5 OFFSET 1) LIMIT 9 OFFSET 2);
SELECT * FROM (SELECT v FROM l ORDER BY v LIMIT 4) WHERE v > 5;
SELECT * FROM (SELECT v FROM l ORDER BY v OFFSET 5);
SELECT count(*) FROM (SELECT * FROM l CROSS JOIN r LIMIT 11);
SELECT * FROM l LIMIT 0;
SELECT id, x FROM keys LATERAL VIEW OUTER explode(list) AS x WHERE id > 1;
SELECT count(*), sum(x) FROM l LATERAL VIEW explode(sequence(1, 5000)) AS x;
SELECT x FROM (SELECT s rlike '^[0-9]+$' AS ok, s AS x FROM VALUES ('12'), ('no') t(s)) WHERE ok AND int(x) > 1;
