CREATE TEMP VIEW t AS SELECT * FROM VALUES (DATE '2024-02-29', TIMESTAMP '2024-02-29 17:45:08.123456', 13), (DATE '1969-12-31', TIMESTAMP '1969-12-31 23:59:59.999999', -1),
  (DATE '2021-01-03', TIMESTAMP '9999-12-31 00:00:00', 0), (DATE '0001-01-31', TIMESTAMP '1500-06-15 12:00:00', 1), (NULL, NULL, NULL) AS t(d, ts, n);

-- from: t
? year(d) ; quarter(d) ; month(d) ; day(d) ; dayofmonth(ts) ; dayofweek(d) ; weekday(d) ; dayofyear(d) ; weekofyear(d) ; dayname(d) ; monthname(ts) ; hour(ts) ; minute(ts) ; second(ts) ; hour(d)
? extract(YEAROFWEEK FROM d) ; extract(qtr FROM ts) ; extract(DOW FROM d) ; extract(DOW_ISO FROM d) ; extract(DOY FROM ts) ; extract(SECOND FROM ts) ; date_part('w', d) ; datepart('mins', ts) ; date_part(NULL, d)
? date_add(d, n) ; dateadd(ts, 1Y) ; date_sub(d, n) ; datediff(d, ts) ; date_diff(d, '2000-01-01') ; add_months(d, n) ; add_months(d, -12) ; last_day(d) ; next_day(d, 'thu') ; next_day(d, 'SU') ; date_add(d, '2')
? months_between(ts, d) ; months_between(d, '2023-11-30') ; months_between(ts, '2000-01-15 06:00:00', false) ; trunc(d, 'YEAR') ; trunc(d, 'quarter') ; trunc(ts, 'mm') ; trunc(d, 'week') ; trunc(d, 'day')
? date_trunc('yy', ts) ; date_trunc('WEEK', ts) ; date_trunc('day', ts) ; date_trunc('hour', ts) ; date_trunc('minute', ts) ; date_trunc('second', ts) ; date_trunc('millisecond', ts) ; date_trunc('age', ts)
? timestampadd(MONTH, n, ts) ; timestampadd(WEEK, n, d) ; timestampadd(MICROSECOND, n, ts) ; timestampadd(YEAR, 1, cast(ts AS timestamp_ntz)) ; timestampdiff(MONTH, d, ts) ; timestampdiff(DAY, ts, d) ; timestampdiff(MILLISECOND, d, ts) ; timestampdiff(YEAR, ts, '2025-02-28 18:00:00')
? unix_date(d) ; date_from_unix_date(n) ; unix_seconds(ts) ; unix_millis(ts) ; unix_micros(ts) ; timestamp_seconds(n) ; timestamp_seconds(n / 8) ; timestamp_seconds(n * 0.5) ; timestamp_millis(n) ; timestamp_micros(n) ; unix_timestamp(ts) ; to_unix_timestamp(d) ; from_unixtime(n)
? d + n ; n + d ; d - n ; d - d ; ts - d ; d - ts ; d - DATE '2000-01-01' ; d + INTERVAL 1 YEAR ; d - INTERVAL 2 DAYS ; d + INTERVAL 1 HOUR ; INTERVAL 1 MONTH + ts ; ts - INTERVAL '1 02:03:04.5' DAY TO SECOND
? ts + make_interval(0, n, 0, n, n) ; d - make_interval(0, 1, 1) ; cast(ts AS timestamp_ntz) + INTERVAL 1 DAY ; cast(ts AS timestamp_ntz) - d ; d + NULL ; ts - NULL ; ts - '2000-01-01' ; NULL + INTERVAL 1 DAY ; to_date(ts) ; to_timestamp(d) ; to_timestamp(n) ; to_timestamp_ntz(ts)
? d + 1L ; d + 1.5 ; d + d ; ts + 1 ; d * 2 ; date_add(d, 1L) ; year(n) ; extract(CENTURY FROM d) ; unix_seconds(d) ; timestamp_millis(1.5) ; unix_date(ts) ; unix_seconds('2024-01-01')
-- mode: both
? d - '2000-01-01' ; '2000-01-01' - d  ; d + '1' ; d + NULL ; NULL + d ; d - NULL ; ts + NULL ; NULL - d ; string(d) + INTERVAL 1 HOUR ; string(d) + INTERVAL 1 MONTH ; d + make_interval(0, 0, 0, 0, 25) ; next_day(d, 'x') ; year('soon')
-- from:
? make_date(2024, 2, 29) ; make_date(-44, 3, 15) ; make_date(2024, NULL, 1) ; make_timestamp(2024, 3, 9, 17, 45, 8.5) ; make_timestamp(2024, 12, 31, 23, 59, 60) ; make_timestamp_ltz(2024, 3, 9, 0, 0, 0, 'Asia/Tokyo') ; make_timestamp_ntz(2024, 3, 9, 1, 2, 3)
? make_date(2023, 2, 29) ; make_timestamp(2024, 3, 9, 24, 0, 0) ; make_timestamp(2024, 3, 9, 0, 0, 60.5) ; make_interval(2147483647) ; make_timestamp(2024, 3, 9, 0, 0, 0, 'Mars')
? try_make_timestamp(2024, 13, 1, 0, 0, 0) ; try_make_timestamp_ltz(2024, 1, 1, 0, 0, 0) ; try_make_timestamp_ntz(2024, 1, 32, 0, 0, 0) ; try_make_interval(2147483647) ; try_make_timestamp(2024, 1, 1, 0, 0, 0, 'Mars') ; try_add(DATE '2024-01-31', INTERVAL 1 MONTH) ; try_divide(INTERVAL 1 DAY, 0)
-- mode: ansi
-- Intervals
? INTERVAL 1 YEAR 2 MONTHS ; INTERVAL -14 MONTH ; INTERVAL '2' WEEK ; INTERVAL 1 DAY -1 SECOND ; INTERVAL 90 MINUTES ; INTERVAL 1.5 SECOND ; INTERVAL 5 MILLISECOND ; INTERVAL '1 day 2 hours' ; INTERVAL -'1-2' YEAR TO MONTH ; INTERVAL '100:05' HOUR TO MINUTE ; INTERVAL '-1:02.25' MINUTE TO SECOND ; INTERVAL '1 2' DAY TO HOUR
? INTERVAL 1 YEAR + INTERVAL 1 MONTH ; INTERVAL 1 DAY - INTERVAL 1 MINUTE ; -INTERVAL 1 DAY ; abs(INTERVAL -1 YEAR) ; INTERVAL 1 YEAR * 1.5 ; 2.5D * INTERVAL 1 DAY ; INTERVAL 1 MONTH / 2 ; INTERVAL 1 SECOND / 3 ; INTERVAL 1 DAY / 0.7 ; INTERVAL 1 DAY div INTERVAL 5 HOUR ; INTERVAL 1 DAY > INTERVAL 23 HOUR ; INTERVAL 1 DAY * '2'
? make_interval() ; make_interval(1, 2, 3, 4, 5, 6, 7.08) ; -make_interval(0, 14, 0, 1) ; make_interval(1) + make_interval(0, 0, 0, 1) ; make_interval(0, 3, 0, 3) * 1.5 ; make_interval(0, 3, 0, 3) / 2 ; make_dt_interval(1, -1, 0, 0.5) ; make_ym_interval(1, -13)
? extract(YEAR FROM INTERVAL '-2-3' YEAR TO MONTH) ; extract(MONTH FROM INTERVAL 14 MONTH) ; extract(DAY FROM INTERVAL '2 03' DAY TO HOUR) ; extract(HOUR FROM INTERVAL 30 HOUR) ; extract(SECOND FROM INTERVAL '61.5' SECOND) ; extract(HOUR FROM make_interval(0, 0, 0, 1, 30)) ; extract(DAY FROM make_interval(0, 0, 1, 0, 30))
? INTERVAL 1 YEAR + INTERVAL 1 DAY ; INTERVAL 1 YEAR 1 DAY ; INTERVAL 1 DAY / 0 ; INTERVAL 2147483647 MONTH + INTERVAL 1 MONTH ; extract(HOUR FROM INTERVAL 1 DAY) ; INTERVAL '1 25' DAY TO HOUR ; DATE '2023-02-29' ; INTERVAL 1.5 DAY
? current_date() = to_date(now()) ; curdate() = current_date ; current_timestamp() = now() ; localtimestamp() = cast(now() AS timestamp_ntz) ; current_timezone() ; unix_timestamp() = unix_seconds(now()) ; DATE 'epoch' = DATE '1970-01-01'
-- Time windows
SELECT window.start, window.end, count(*) AS n FROM t WHERE n != 0 GROUP BY window(ts, '1 week');
SELECT window_time(window) AS last FROM (SELECT window FROM t WHERE n != 0 GROUP BY window(ts, '1 hour'));
SELECT window, sum(n) FROM t WHERE n IS NULL OR n != 0 GROUP BY window(ts, '10 minutes', '4 minutes', '1 minute');
SELECT count(*) FROM t GROUP BY window(ts, '1 month');
SELECT count(*) FROM t GROUP BY window(ts, '1 hour', '2 hours');
