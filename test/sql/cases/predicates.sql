CREATE TEMP VIEW p AS SELECT * FROM VALUES (true, true), (true, false), (true, NULL), (false, false), (false, NULL), (NULL, true), (NULL, false), (NULL, NULL) AS p(a, b);
CREATE TEMP VIEW d AS SELECT * FROM VALUES (1D, 2D), (0D, -0.0D), (double('NaN'), double('NaN')), (double('NaN'), double('inf')), (1D, double('NaN')), (NULL, 1D), (NULL, NULL) AS d(a, b);
CREATE TEMP VIEW s AS SELECT * FROM VALUES ('a', 'B'), ('', 'a'), ('😀', 'ｚ'), ('ｚ', '😀'), ('é', 'z'), ('ab', 'ab'), (NULL, 'a') AS s(a, b);
CREATE TEMP VIEW v AS SELECT * FROM VALUES (1, 9007199254740993L, 1.50, '1', DATE '2024-03-09'), (0, 2L, -0.01, '02', DATE '1969-12-31'), (NULL, NULL, NULL, NULL, NULL) AS v(i, l, m, t, dt);

-- from: p
? a AND b ; a OR b ; NOT a ; a = b ; a <=> b ; a < b ; a IS NULL ; isnotnull(b) ; a AND b OR NOT a ; equal_null(a, b) ; a AND NULL ; if(a, 1, 2)
-- from: d
? a = b ; a != b ; a < b ; a <= b ; a > b ; a >= b ; a <=> b ; isnan(a) ; nanvl(a, b) ; greatest(a, b) ; least(a, b) ; a IN (b, 1) ; nullif(a, b)
? a IN (double('NaN'), -0.0D, 5, 6, 7) ; array(a) = array(b) ; array(a, 1) < array(b) ; struct(a, 1) <= struct(b, 1)
-- from: s
? a < b ; a >= b ; a = b ; a < 'ｚ' ; a > 'b' ; greatest(a, b) ; binary(a) < binary(b) ; binary(a) = binary(b) ; a BETWEEN 'a' AND 'z'
-- mode: both
-- from: v
? i = t ; l > t ; m < t ; m = 1.5 ; m > i ; m < 1e0 ; l = 9007199254740992 ; l = 9007199254740992D ; l > 1.5F ; l > m ; dt = '2024-3-9' ; dt < TIMESTAMP '2024-03-09 00:00:01'
? i = true ; i = '1.5' ; dt > 5 ; t = true ; array(i) = array(l) ; map(1, 2) = map(1, 2) ; i AND true ; 'true' AND i > 0 ; NOT t ; NOT i
? i IN (1, 2) ; i IN (1, NULL) ; i NOT IN (1, NULL) ; i IN (1, 2, 3, 4, 5, 6) ; i IN (NULL, 1, 3, 4, 5, l) ; t IN (1, 2) ; m IN (1.5, 2) ; dt IN ('2024-03-09') ; NULL IN (1)
? l IN (9007199254740993, 1, 3, 4, 5) ; (i, t) IN ((1, '1'), (0, '0')) ; array(i) IN (array(1), array(2), array(3), array(4), array(NULL)) ; i + 1 BETWEEN 2 AND l ; i NOT BETWEEN NULL AND 0
? i IN (dt) ; coalesce(i, dt) ; coalesce(t, true) ; greatest(i, t) ; greatest(i) ; CASE WHEN i THEN 1 END ; if(i > 0, array(1), 1)
? coalesce(i, l) ; coalesce(NULL, m, i) ; coalesce(i, 1.5F) ; coalesce(i, t) ; coalesce(m, t) ; coalesce(dt, '2000-01-01') ; coalesce(dt, TIMESTAMP_NTZ '2000-01-01') ; coalesce(NULL, NULL)
? nvl(i, 0.5) ; ifnull(t, 'none') ; nvl2(i, t, 'none') ; nullif(i, 1) ; nullif(i + 1, 2.0) ; nullifzero(i) ; zeroifnull(m) ; least(i, l, m) ; greatest(dt, NULL) ; nanvl(i, 1F)
? CASE WHEN i = 0 THEN -1 ELSE 10 / i END ; CASE i WHEN 1 THEN 'one' WHEN 0 THEN 'none' END ; CASE WHEN i > 0 THEN m WHEN i > l THEN 1 ELSE l END ; i = 0 OR 1 / i > 0 ; coalesce(1, 1 / i)
? if(i > 0, array(1), array(2.5, NULL)) ; if(i > 0, named_struct('a', 1), named_struct('A', 2L)) ; if(i > 0, map(1, 1), map(2L, 0.5)) ; coalesce(cast(m AS decimal(38, 30)), 1e20BD)
? array(10, 20, NULL)[i] ; if(NULL, 1, 2) ; map(1, 'a')[i] ; map('1', m)[t] ; named_struct('x', i, 'y', t).Y ; array(named_struct('x', i), NULL).x ; array(array(i))[0][0] ; named_struct('x', i)['x']
? CASE WHEN NULL THEN 1 END ; array(10, NULL)[i + 1] ; array(10)[-1] ; named_struct('x', i).z ; i[0] ; array(1)['a'] ; map(1, 2)[dt]
