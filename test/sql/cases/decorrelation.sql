CREATE TEMP VIEW l AS SELECT * FROM VALUES
  (1, 'a', 10), (1, 'b', 20), (2, 'a', NULL), (3, NULL, 30), (NULL, 'c', 40), (NULL, NULL, 50), (5, 'e', 5) AS l(k, s, v);
CREATE TEMP VIEW r AS SELECT * FROM VALUES
  (1, 'a', 15), (1, 'x', 25), (2, 'a', 7), (4, NULL, 1), (NULL, 'c', 45), (NULL, NULL, NULL) AS r(k, s, w);
CREATE TEMP VIEW u AS SELECT * FROM VALUES (1, 'one'), (2, 'two'), (4, 'four'), (NULL, 'none') AS u(k, name);
CREATE TEMP VIEW nothing AS SELECT * FROM r WHERE w > 1000;

-- IN and NOT IN, with nulls on either side
SELECT * FROM VALUES (10), (20), (NULL) a(x) WHERE x NOT IN (SELECT * FROM VALUES (20), (NULL) b(y));
SELECT * FROM l WHERE k IN (SELECT k FROM r);
SELECT * FROM l WHERE k NOT IN (SELECT k FROM r WHERE k IS NOT NULL);
SELECT * FROM l WHERE k NOT IN (SELECT k FROM nothing);
SELECT * FROM l WHERE (k, s) IN (SELECT k, s FROM r);
SELECT * FROM l WHERE (k, s) NOT IN (SELECT k, s FROM r WHERE w > 5);
SELECT * FROM l WHERE v NOT IN (SELECT w - 5 FROM r WHERE r.k <=> l.k);
SELECT * FROM l WHERE k IN (SELECT k FROM r WHERE w > v);
SELECT * FROM l WHERE k IN (SELECT k FROM u) OR v > 40;
SELECT * FROM l WHERE k NOT IN (SELECT k FROM r WHERE w < 30) OR v = 10;
SELECT * FROM l WHERE k IN (SELECT count(*) FROM r WHERE r.s = l.s);
SELECT * FROM l WHERE k IN (SELECT k FROM r ORDER BY w DESC LIMIT 2);
-- EXISTS
SELECT * FROM l WHERE EXISTS (SELECT * FROM r WHERE r.k = l.k AND w > v);
SELECT * FROM l WHERE NOT EXISTS (SELECT * FROM r WHERE r.k = l.k AND v > 10);
SELECT * FROM l WHERE EXISTS (SELECT * FROM r) AND NOT EXISTS (SELECT * FROM nothing);
SELECT * FROM l WHERE EXISTS (SELECT * FROM r WHERE w > v) OR NOT EXISTS (SELECT * FROM u WHERE u.k = l.k);
SELECT k, EXISTS (SELECT * FROM r WHERE r.k = l.k) AS e FROM l;
SELECT * FROM l WHERE EXISTS (SELECT max(w) FROM r WHERE r.k = l.k);
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k HAVING count(*) < 2);
SELECT * FROM l WHERE EXISTS (SELECT s FROM r WHERE w > v GROUP BY s HAVING count(*) = 1);
SELECT * FROM l WHERE EXISTS (SELECT * FROM r WHERE r.k = l.k LIMIT 1 OFFSET 1);
SELECT * FROM l WHERE EXISTS (SELECT * FROM r JOIN u ON r.k = u.k WHERE u.k = l.k AND w < v);
SELECT * FROM l WHERE EXISTS (SELECT * FROM r WHERE r.k = l.k AND EXISTS (SELECT * FROM u WHERE u.k = r.k AND name < 'p'));
SELECT * FROM l WHERE EXISTS (SELECT k FROM r WHERE w = v + 5 UNION ALL SELECT k FROM u WHERE u.k = l.k);
-- Scalars
SELECT k, (SELECT max(w) FROM r) AS m, (SELECT w FROM nothing) AS n FROM l WHERE v > (SELECT avg(w) FROM r);
SELECT (SELECT w FROM r) AS w;
SELECT k, (SELECT w FROM r WHERE r.k = l.k) AS w FROM l;
SELECT k, (SELECT name FROM u WHERE u.k = l.k) AS name FROM l;
SELECT k, (SELECT coalesce(upper(name), '?') FROM u WHERE u.k = l.k) AS name FROM l;
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k) AS n FROM l;
SELECT k, (SELECT count(*) + 1 FROM r WHERE r.k <=> l.k AND r.s = l.s) AS n FROM l;
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k GROUP BY r.k) AS n FROM l;
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k HAVING count(*) <> 1) AS n FROM l;
SELECT k, (SELECT count(DISTINCT s) + count(w) FROM r WHERE r.k = l.k) AS n FROM l;
SELECT v, (SELECT sum(w) FROM r WHERE w < v) AS total FROM l;
SELECT v, (SELECT count(*) FROM r WHERE w < v OR v IS NULL) AS n FROM l;
SELECT k, (SELECT w FROM r WHERE r.k = l.k ORDER BY w DESC LIMIT 1) AS w FROM l;
SELECT k, (SELECT s FROM r WHERE r.k = l.k ORDER BY w DESC LIMIT 1) AS s FROM l;
SELECT k, (SELECT v + 1) AS next FROM l;
SELECT k, (SELECT max(n) FROM (SELECT count(*) AS n FROM r WHERE r.k = l.k)) AS n FROM l;
SELECT * FROM l WHERE 0 = (SELECT count(*) FROM r WHERE r.k = l.k);
SELECT * FROM l WHERE v < (SELECT 2 * avg(w) FROM r WHERE r.k = l.k);
SELECT k, sum(v) FROM l GROUP BY k HAVING sum(v) > (SELECT min(w) FROM r WHERE r.k = l.k);
SELECT sum((SELECT max(w) FROM r WHERE r.k = l.k)) AS total FROM l;
SELECT * FROM l LEFT JOIN u ON l.k = u.k AND u.k IN (SELECT k FROM r WHERE w > 10);
SELECT (SELECT (SELECT max(w) FROM r) + min(v) FROM l) AS nested;
-- Lateral joins
SELECT * FROM l, LATERAL (SELECT w, w + v AS total FROM r WHERE r.k = l.k);
SELECT * FROM l LEFT JOIN LATERAL (SELECT 1 AS one, w FROM r WHERE r.k = l.k) ON w > 10;
SELECT * FROM l, LATERAL (SELECT count(*) AS n, max(w) AS m FROM r WHERE w > v);
SELECT * FROM l LEFT JOIN LATERAL (SELECT count(*) AS n FROM r WHERE r.k = l.k) ON n < 2;
SELECT * FROM l, LATERAL (SELECT w FROM r WHERE w > v ORDER BY w LIMIT 2);
SELECT * FROM l, LATERAL (SELECT w, rank() OVER (ORDER BY w DESC) AS place FROM r WHERE r.k = l.k);
SELECT * FROM l, LATERAL (SELECT explode(array(k, v)) AS x);
SELECT * FROM l, LATERAL (SELECT k AS x UNION SELECT v);
SELECT * FROM l, LATERAL (SELECT name, w FROM (SELECT * FROM u WHERE u.k <= l.k) u LEFT JOIN r ON u.k = r.k AND w < v);
SELECT k, (SELECT sum(w) FROM r WHERE r.k = l.k + 1) + v AS total FROM l;
