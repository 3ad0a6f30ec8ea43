CREATE TEMP VIEW whole AS SELECT * FROM VALUES ('12'), (' -7 '), ('+0'), ('007'), ('1.9'), ('.5'), ('.'), (''), ('-'), ('1e2'), ('128'),
  ('2147483648'), ('9007199254740993'), ('-9223372036854775808'), ('9223372036854775808'), ('0x10'), ('1 2'), ('\t3\n'), (NULL) AS whole(s);
CREATE TEMP VIEW fraction AS SELECT * FROM VALUES ('1.25'), ('-0'), ('1e-7'), ('1E+3'), (' 2.5d '), ('3f'), ('5.'), ('NaN'), ('nan'),
  ('-Infinity'), ('+inf'), ('1e400'), ('0x1.8p1'), ('99.995'), ('1e-999999999'), ('1,5'), ('e5'), (''), (NULL) AS fraction(s);
CREATE TEMP VIEW moment AS SELECT * FROM VALUES ('2024'), ('2024-3'), ('2024-3-9'), (' 2024-03-09 '), ('2024-03-09T'), ('2024-03-09 7'),
  ('2024-03-09T17:45'), ('2024-03-09 17:45:08.1234567'), ('2024-03-09 17:45:08Z'), ('2024-03-09 17:45:08+5:30'), ('2024-03-09 17:45:08 PST'),
  ('2024-03-09 17:45:08.5 Europe/Paris'), ('2024-03-09 17:45:08 UTC-3'), ('2024-03-09 17:45Z'), ('2024-03-09 24:00:00'), ('2024-03-09 junk'),
  ('2024-03-09x'), ('2023-02-29'), ('24-03-09'), ('20240309'), ('0001-01-01'), ('-0044-03-15'), ('+12345-06-07'), ('1582-10-10'), ('2024/03/09'),
  ('2024-03-09 17:45:08 Mars'), ('2024-03-09 1:2:3.'), ('2024-03-09T17:45:08.25Z'), ('2024-03-09T17:45:08.Z'), ('2024-03-09T17:45:08.2x'), ('2024-03-09T17:45:0Z'), (''), (NULL) AS moment(s);
CREATE TEMP VIEW num AS SELECT * FROM VALUES (1, 1L, 1.9D, 1.50), (-129, 4294967297L, -2.5D, -128.99), (40000, 9223372036854775807L, 3e9D, 99999999999.99),
  (0, -9007199254740993L, double('NaN'), 0.00), (2147483647, 0L, -1e19D, 0.05), (NULL, NULL, NULL, NULL) AS num(i, l, d, m);

-- from: whole
? try_cast(s AS tinyint) ; try_cast(s AS int) ; try_cast(s AS bigint) ; try_cast(s AS boolean)
-- mode: both
? cast(s AS tinyint) ; cast(s AS int) ; cast(s AS bigint) ; cast(s AS decimal(20, 0))
-- from: fraction
? try_cast(s AS double) ; try_cast(s AS float) ; try_cast(s AS decimal(4, 2)) ; string(try_cast(s AS decimal(12, 9)))
? cast(s AS double)
-- from: moment
? try_cast(s AS date) ; try_cast(s AS timestamp) ; try_cast(s AS timestamp_ntz)
? cast(s AS date) ; cast(s AS timestamp)
-- from: num
? cast(i AS tinyint) ; cast(i AS smallint) ; cast(l AS int) ; cast(d AS int) ; cast(d AS tinyint) ; cast(d AS bigint) ; cast(m AS tinyint)
? cast(m AS int) ; cast(i AS decimal(4, 1)) ; cast(d AS decimal(12, 1)) ; cast(i AS binary) ; cast(l AS binary) ; cast(d AS timestamp)
? cast(m AS bigint) ; cast(i AS float) ; cast(l AS float) ; cast(l AS double) ; cast(m AS double) ; cast(m AS float) ; cast(d AS float)
? cast(i AS boolean) ; cast(d AS boolean) ; cast(m AS boolean) ; cast(m AS decimal(12, 1)) ; cast(l AS decimal(25, 3)) ; cast(m AS decimal(30, 10))
? try_cast(i AS tinyint) ; try_cast(l AS int) ; try_cast(d AS bigint) ; try_cast(m AS int) ; try_cast(d AS decimal(3, 0)) ; cast(i AS timestamp) ; cast(m AS timestamp)
-- from:
? cast(true AS int) ; cast(false AS double) ; cast(true AS decimal(3, 1)) ; cast('YES' AS boolean) ; cast(' f ' AS boolean) ; cast(NULL AS map<int, int>)
? cast('maybe' AS boolean) ; cast(true AS decimal(1, 1)) ; cast(true AS timestamp) ; cast(DATE '2024-03-09' AS int) ; cast(1 AS date) ; cast('1e50' AS decimal)
? cast(TIMESTAMP '1969-12-31 23:59:59.5' AS bigint) ; cast(TIMESTAMP '2024-03-09 01:02:03.25' AS double) ; cast(TIMESTAMP '2024-03-09 01:02:03.25' AS decimal(12, 1))
? cast(TIMESTAMP '2124-03-09' AS int) ; cast(TIMESTAMP '1970-01-01' AS boolean) ; cast(TIMESTAMP_NTZ '2024-03-09' AS bigint) ; cast(x'41' AS int)
? cast(array('1', 'x', NULL) AS array<int>) ; try_cast(array('1', 'x') AS array<int>) ; cast(map('1', 2.5) AS map<int, int>) ; cast(array(1) AS int)
? cast(named_struct('a', 1, 'b', '2') AS struct<x: string, y: int>) ; cast(struct(1) AS struct<x: int, y: int>) ; cast('[1]' AS array<int>)
? cast('1-2' AS interval year to month) ; cast('-1 02:03:04.5' AS interval day to second) ; cast('INTERVAL \'3\' HOUR' AS interval hour) ; cast('1 day 2 hours' AS interval)
? cast('1-12' AS interval year to month) ; cast(INTERVAL '200' DAY AS tinyint) ; cast(2147483647 AS interval year)

-- mode: ansi
? cast(INTERVAL '1-11' YEAR TO MONTH AS interval year) ; cast(INTERVAL '-1 12:30' DAY TO MINUTE AS interval hour) ; cast(INTERVAL '90' SECOND AS interval minute to second)
? cast(INTERVAL '1-2' YEAR TO MONTH AS int) ; cast(INTERVAL '1.25' SECOND AS decimal(4, 1)) ; cast(90 AS interval minute) ; cast(1.5 AS interval second) ; cast(1.5 AS interval year)
? string(1e7) ; string(9999999D) ; string(0.001D) ; string(1e-4) ; string(1.23456789e15) ; string(4.9e-324) ; string(1.7976931348623157e308) ; string(0.1D + 0.2D)
? string(0.1F) ; string(16777216F) ; string(3.4028234e38F) ; string(1.4e-45F) ; string(1234.5677F) ; double(0.1F) ; string(float('-0')) ; cast(0.1F AS decimal(20, 15))
? string(array(1, NULL)) ; string(map('a', array(1.5), 'b', NULL)) ; string(named_struct('a', NULL, 'b', x'41')) ; string(x'E282AC') ; binary('é')
? tinyint('1') ; smallint(1.5) ; int('1') ; bigint(1e3) ; float(1) ; decimal(2.5) ; boolean(0) ; date('2024-03-09 10:00') ; timestamp(DATE '2024-03-09')
