SELECT u, try_parse_url(u, 'PROTOCOL'), try_parse_url(u, 'AUTHORITY'), try_parse_url(u, 'USERINFO'),
  try_parse_url(u, 'HOST'), try_parse_url(u, 'PATH'), try_parse_url(u, 'QUERY'), try_parse_url(u, 'FILE'),
  try_parse_url(u, 'REF'), try_parse_url(u, 'host'),
  try_parse_url(u, 'QUERY', 'x') FROM VALUES ('https://u:p@Example.com:8080/a%20b/é?x=1&y=&x=2#top'),
  ('http://a_b.com'), ('http://[::1]/'), ('mailto:a@b?x=1'), ('a/b?x=3'), ('file:///tmp'), ('http://h/a b'),
  ('http://h/%z'), ('http://'), (':x'), (''), (NULL) t(u);
SELECT parse_url('http://h/p?a=1', 'QUERY', 'a'), parse_url('http://h/p?a=1', 'HOST', 'a'), parse_url(NULL, 'HOST'),
  url_encode('a b*~é-_.!😀'), url_encode(NULL), url_decode('a+b%2B%C3%A9%ff'), try_url_decode('%4'), url_decode(NULL);
SELECT parse_url('http://h/a b', 'HOST');
SELECT url_decode('%zz');

CREATE TEMP VIEW t1 AS SELECT * FROM VALUES (''), ('a'), ('é😀 bolt'), (repeat('kindling', 9) || 'xyzzy'),
  (NULL) t(s);
SELECT hash(s), xxhash64(s), hash(binary(s), s), crc32(s), md5(s), sha(s), sha1(s) FROM t1;
SELECT sha2(s, 224), sha2(s, 0), sha2(s, 384), sha2(s, 512), sha2(s, 1), hex(hmac('key', s)) FROM t1;
SELECT hash(1Y), hash(-1), hash(-1L), hash(-9223372036854775807), hash(true), hash(1.5F), hash(-0.0D),
  hash(double('NaN')), hash(-1.50), hash(-12345678901234567890.5), hash(CAST(128 AS DECIMAL(30, 0)));
SELECT hash(DATE '1969-01-01'), hash(TIMESTAMP '2024-02-29 01:02:03'), hash(INTERVAL 1 DAY), hash(INTERVAL 1 YEAR),
  hash(make_interval(1, 2, 3, 4, 5, 6, 7)), hash(array(1, NULL, 2)), hash(struct(1, 'a'), NULL, 2);
SELECT xxhash64(1Y), xxhash64(-1), xxhash64(-1L), xxhash64(-9223372036854775807), xxhash64(true), xxhash64(1.5F),
  xxhash64(-0.0D), xxhash64(double('NaN')), xxhash64(-1.50), xxhash64(-12345678901234567890.5),
  xxhash64(CAST(128 AS DECIMAL(30, 0)));
SELECT xxhash64(DATE '1969-01-01'), xxhash64(TIMESTAMP '2024-02-29 01:02:03'), xxhash64(INTERVAL 1 DAY),
  xxhash64(INTERVAL 1 YEAR), xxhash64(make_interval(1, 2, 3, 4, 5, 6, 7)), xxhash64(array(1, NULL, 2)),
  xxhash64(struct(1, 'a'), NULL, 2);
SELECT hash(map(1, 2));
SELECT hash();
SELECT typeof(1), typeof(NULL), typeof(map('a', array(1.5))), assert_true(1 < 2), current_catalog(),
  current_schema(), current_database();

CREATE TEMP VIEW t2 AS SELECT * FROM VALUES (1), (2) t(n);
SELECT between(2, 1, 3) AS inside, isnull(NULL), not(true), div(7, 2);
SELECT typeof(sum(n)) FROM t2;
SELECT uuid(7), shuffle(sequence(1, 9), 7), randstr(12, 7) AS code, shuffle(CAST(NULL AS ARRAY<INT>)) AS nothing;
SELECT length(uuid()) AS size, uuid() = uuid() AS same, current_user() = user() AND user() = session_user() AS known,
  input_file_name(), spark_partition_id(), monotonically_increasing_id();
SELECT if(n > 0, n, raise_error('not positive')) FROM t2;
SELECT if(n > 0, n, raise_error('not positive')) FROM VALUES (1), (0) t(n);
SELECT assert_true(n > 0, 'not positive') FROM VALUES (1), (NULL) t(n);

-- config: spark.sql.ansi.enabled=false
SELECT parse_url('http://h/a b', 'HOST');
