CREATE TEMP VIEW emp AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, DATE '2020-01-15'), (2, 'Bo', 10, 200, DATE '2020-01-17'), (3, 'Cy', 20, 200, DATE '2021-06-01'),
  (4, 'Di', NULL, 150, NULL), (5, NULL, 20, NULL, DATE '2021-06-02'), (6, 'Ed', 40, 200, DATE '2023-12-31')
  AS emp(id, name, dept, pay, hired);
? 1L ; 2S ; 3Y ; 1.0D ; 2.5F ; 3.10BD ; 1e10 ; 1.5E-3 ; .5 ; 1. ; -1 ; - 1 ; -(1) ; - -1 ; 1 -1 ; 00.10 ; 128Y ; 1e400
? -2147483648 ; 2147483648 ; -9223372036854775808 ; 9223372036854775808 ; 9007199254740993 ; -9007199254740993
? 'a' 'b' ; 'it\'s' ; "dou\"ble" ; 'a''b' ; 'a\tb' ; '\u00e9\101\q' ; '\U0001F600' ; '\%\_' ; r'\d+' ; R"a\" ; '' ; '北京' ; '--' ; '/*'
? X'1C' ; x'' ; x'1g' ; TRUE ; false ; NULL ; foo'x'
? DATE '2024-01-31' ; date'2024-13-01' ; TIMESTAMP '2024-01-31 10:00:00.5' ; TIMESTAMP_NTZ '2024-01-31 10:00:00'
? INTERVAL 3 DAYS ; INTERVAL '3' DAY ; INTERVAL 1 YEAR 2 MONTHS ; INTERVAL 1 WEEK ; INTERVAL 1 DAY 2 HOURS ; INTERVAL '1 day'
? INTERVAL '1-2' YEAR TO MONTH ; INTERVAL '1 2:3:4.5' DAY TO SECOND ; INTERVAL -'10:30' HOUR TO MINUTE ; INTERVAL 1.5 SECONDS
? INTERVAL -1 DAY ; INTERVAL -'-1' DAY ; INTERVAL 5 MILLISECONDS ; INTERVAL 1 DAY + INTERVAL 1 HOUR ; INTERVAL 1 DAY - 1 HOUR
? 1 + 2 * 3 ; (1 + 2) * 3 ; 7 - 2 - 1 ; 7 DIV 2 * 2 ; 1 | 2 & 4 ; 1 ^ 3 | 4 ; 1 << 2 + 1 ; -8 >> 1 ; -8 >>> 28 ; ~1 + 1 ; 1 + 2 || 3
? TRUE OR FALSE AND FALSE ; NOT TRUE AND FALSE ; NOT 1 = 2 ; ! TRUE ; 1 = 1 = TRUE ; 1 < 2 IS NULL ; NOT NULL IS NULL ; 1 !> 2 ; 1 !< 2
? 1 BETWEEN 0 AND 2 AND FALSE ; 1 + 1 IN (2) ; (1, 2) IN ((1, 2), (3, 4)) ; (1, 2) < (1, 3) ; ((1)) ; ((SELECT 1) + 1) ; +1
? CAST(1 AS LONG) ; CAST(1 AS DEC) ; CAST(1 AS NUMERIC(4, 1)) ; CAST(1 AS REAL) ; CAST(1 AS VARCHAR(3)) ; '1'::int::string ; -'1'::int
? CAST(NULL AS MAP<STRING, ARRAY<INT>>) ; CAST(NULL AS STRUCT<x: INT, `a b` ARRAY<ARRAY<DATE>>>) ; CAST(NULL AS INTERVAL DAY TO HOUR)
? CAST(1 AS foo) ; CAST(1 AS ARRAY) ; CAST(1 AS VARCHAR) ; TRY_CAST('x' AS INT) ; CAST('2024-01-01' AS TIMESTAMP WITHOUT TIME ZONE)
? 1 /* a /* nested */ comment */ + 1 ; 1 x ; 1 AS `a``b` ; 1 `姓名` ; 1 AS select ; 1 AS 1a ; 1 AS 姓名 ; 1 AS (a, b)
? 1 + ; (1 ; 1 1 ; CASE WHEN 1 END ; 'open ; 1 /* open ; :name ; 1 IN () ; 1 IS 2 ; abs(1,) ; x.* ; nope ; nope(1)
-- from: emp
? dept != 10 ; dept <> 10 ; dept == 10 ; dept <=> NULL ; dept IS DISTINCT FROM 10 ; dept IS NOT DISTINCT FROM NULL ; dept IS NOT NULL
? (dept > 10) IS TRUE ; (dept > 10) IS NOT FALSE ; (dept > 10) IS UNKNOWN ; dept NOT BETWEEN 15 AND 30 ; dept NOT IN (20, NULL)
? name LIKE '_d%' ; name NOT ILIKE 'a%' ; name LIKE 'A!da' ESCAPE '!!' ; name || '%' LIKE '%!%' ESCAPE '!' ; name RLIKE '^[AB]' ; name NOT REGEXP 'd'
? name LIKE ANY ('A%', 'B%') ; name NOT LIKE ALL ('A%', 'B%') ; name ILIKE SOME ('a%', NULL) ; name LIKE ALL (name, '%')
? CASE WHEN pay > 200 THEN 'high' WHEN pay > 150 THEN 'mid' END ; CASE dept WHEN 10 THEN 1 WHEN NULL THEN 2 ELSE 3.5 END
? EXTRACT(YEAR FROM hired) ; TRIM(BOTH 'A' FROM name) ; TRIM(LEADING FROM name) ; TRIM(TRAILING 'a' FROM name) ; TRIM('a' FROM name)
? SUBSTRING(name FROM 2 FOR 1) ; SUBSTR(name FROM 2) ; POSITION('d' IN name) ; OVERLAY(name PLACING '_' FROM 2 FOR 1) ; left(name, 1)
? TIMESTAMPADD(HOUR, 1, hired) ; DATEDIFF(MONTH, DATE '2020-01-01', hired) ; date_add(hired, 1) ; current_date > hired
? ID ; EMP.Id ; `emp`.`id` ; CAST(id AS STRING) ; CAST(id + 1 AS STRING) ; id::long ; name || '-' || id ; identifier('id')
-- from:
SELECT order, desc, select, from, end, date, interval, values, user, left
FROM VALUES (1, 2, 3, 4, 5, 6, 7, 8, 9, 10) AS t(order, desc, select, from, end, date, interval, values, user, left);
SELECT id limit, id offset, id window FROM emp WHERE id = 1;
SELECT `__proto__`, constructor, `a"); x("`, t.`a.b` FROM VALUES (1, 2, 3, 4) AS t(`__proto__`, constructor, `a"); x("`, `a.b`);
SELECT 1 -- a comment
  + 2;
SELECT * FROM emp WHERE id =;
SELECT * FROM emp GROUP id;
SELEKT 1;
