CREATE TEMP VIEW t AS SELECT * FROM VALUES ('2023-03-11 02:30:00'), ('2023-03-12 02:30:00'), ('2023-11-05 01:30:00'), ('2023-11-05 01:30:00-08:00'), ('2023-07-01 02:30:00'),
  ('1800-01-01 00:00:00'), ('2500-07-01 00:00:00'), ('2018-11-04 00:00:00'), (NULL) AS t(s);

-- from: t
-- config: spark.sql.session.timeZone=America/Los_Angeles
? timestamp(s) ; bigint(timestamp(s)) ; hour(s) ; date(timestamp(s)) ; bigint(timestamp(date(s))) ; cast(timestamp(s) AS timestamp_ntz) ; bigint(timestamp(cast(s AS timestamp_ntz)))
? bigint(timestamp(s) + INTERVAL 1 DAY) ; bigint(timestamp(s) + INTERVAL 24 HOURS) ; bigint(timestamp(s) - INTERVAL 1 HOUR) ; bigint(timestamp(s) + INTERVAL 8 MONTHS) ; timestamp(s) - TIMESTAMP '2023-01-01'
? bigint(date_trunc('hour', s)) ; bigint(date_trunc('day', s)) ; bigint(date_trunc('minute', s)) ; bigint(date_trunc('month', s)) ; timestampdiff(HOUR, '2023-01-01', s) ; bigint(timestampadd(HOUR, 25, s)) ; months_between(s, '2023-01-01')
? date_format(s, 'HH XXX xx Z O OOOO VV') ; date_format(substr(s, 1, 0) || '2023-07-01', 'z zzzz') ; unix_timestamp(date(s)) ; unix_timestamp(cast(s AS timestamp_ntz)) ; from_unixtime(bigint(timestamp(s))) ; bigint(make_timestamp(2023, 3, 12, 2, 30, 0))
-- config: spark.sql.session.timeZone=Asia/Shanghai
? bigint(timestamp(s)) ; date_format(s, 'HH XXXXX') ; current_timezone() ; TIMESTAMP '2023-07-01 02:30:00Z'
-- config: spark.sql.session.timeZone=America/Sao_Paulo
? timestamp(date(s)) ; date_trunc('day', s)
-- config: spark.sql.session.timeZone=+05:45
? bigint(timestamp(s)) ; date_trunc('hour', s) ; date_format(s, 'X VV z')
-- config:
? from_utc_timestamp(s, 'Europe/London') ; to_utc_timestamp(s, 'America/New_York') ; from_utc_timestamp(s, 'GMT+1') ; to_utc_timestamp(s, 'JST') ; from_utc_timestamp(s, 'EST') ; from_utc_timestamp(s, 'Australia/Lord_Howe')
? convert_timezone('America/Los_Angeles', 'Asia/Kolkata', s) ; convert_timezone('Asia/Tokyo', s) ; from_utc_timestamp(s, NULL)
? from_utc_timestamp(s, 'Mars/Olympus')
