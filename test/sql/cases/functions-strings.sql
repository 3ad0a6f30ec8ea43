CREATE TEMP VIEW t1 AS SELECT * FROM VALUES ('Wing nut'), (''), (' é😀z '), (NULL) t(s);
SELECT length(s), len(s), char_length(s), character_length(s), octet_length(s), bit_length(s), ascii(s) FROM t1;
SELECT lower(s), lcase(s), upper(s), ucase(s), initcap(s), reverse(s), quote(s), soundex(s) FROM t1;
SELECT substring(s, 2), substr(s, 3, 2), substring(s, 0, 2), substring(s, -3, 2), substring(s, -7, 4),
  substring(s, 2, -1), substring(s FROM 9 FOR 1) FROM t1;
SELECT left(s, 3), left(s, -1), right(s, 3), right(s, 0), right(s, 99), overlay(s, '😀', 2),
  overlay(s PLACING 'ab' FROM 3 FOR 0), overlay(s, 'X', 0) FROM t1;
SELECT trim(s), ltrim(s), rtrim(s), btrim(s), btrim(s, ' zW'), trim(BOTH ' é😀' FROM s), trim(LEADING 'Wi ' FROM s),
  trim(TRAILING 'tu z' FROM s) FROM t1;
SELECT lpad(s, 10), rpad(s, 10, '😀-'), lpad(s, 3, 'x'), rpad(s, -1, 'x'), lpad(s, 12, ''), repeat(s, 2),
  repeat(s, -1) FROM t1;
SELECT contains(s, 'g n'), contains(s, ''), startswith(s, ' é'), endswith(s, 'nut'), instr(s, 'z'), instr(s, ''),
  locate('n', s, 4), position('z', s), position('n' IN s) FROM t1;
SELECT replace(s, 'n', '$&'), replace(s, 'n'), replace(s, '', 'x'), translate(s, 'n😀nW', '12'), mask(s),
  mask(s, NULL, '-', '0', '*') FROM t1;
SELECT concat(s, '!', s), s || 1, concat_ws('-', s, NULL, array(s, NULL), 2), concat_ws(s, 'a', 'b'),
  levenshtein(s, 'éz'), levenshtein(s, 'Wing', 4), jaro_winkler_similarity(s, 'Wnig') FROM t1;
SELECT substring_index('a.b.c', '.', n), substring_index('aaaa', 'aa', n), split_part('a::b::c', '::', n),
  split_part('abc', '', n), space(n), locate('b', 'abab', n), instr('abcabc', 'b', n),
  instr('ababab', 'ab', n, 2) FROM VALUES (-4), (-1), (1), (2), (4), (NULL) t(n);
SELECT initcap('a-b c\td éA ßa ǆa'), upper('straße'), lower('İΣ ΑΣ'), chr(65), char(321), chr(-1), chr(200),
  chr(NULL), length(12.50);
SELECT soundex('Ashcraft'), soundex('Tymczak'), soundex('Pfister'), soundex('1a'), soundex('a-b b'),
  luhn_check('79927398713'), luhn_check('79927398714'), luhn_check(''), luhn_check('1 8'), luhn_check(NULL);
SELECT find_in_set('b', 'a,b'), find_in_set('', 'a,,b'), find_in_set('a,b', 'a,b'), find_in_set(NULL, 'a'),
  locate('', 'abc', 9), locate(NULL, 'a', 0), instr('abc', 'b', 0);
SELECT length(X'00FF'), substring(X'010203', -2), left(X'010203', 1), lpad(X'01', 3), rpad(X'01', 4, X'0A0B'),
  overlay(X'010203', X'FF', 2), reverse(X'0102'), X'01' || X'02', contains(X'0102', X'02'), startswith(X'41', 'A');
SELECT concat(), concat(NULL), concat(1, 2.5, DATE '2024-02-29', true), concat(X'41', 'b'), concat_ws(','),
  array_join(array(1, NULL, 3), '-'), array_join(array('a', NULL), '-', '?'), array_join(array('a'), NULL);
SELECT elt(2, 'a', 1), elt(NULL, 'a'), elt(1, X'01', X'02'), elt(1, NULL, 'b');
SELECT elt(3, 'a', 'b');
SELECT split_part('a', ',', 0);
SELECT instr('a', 'a', 1, 0);
SELECT mask('a', 'xy');
SELECT upper(array('a'));
SELECT substring('a');
SELECT concat(array(1), 'a');

-- config: spark.sql.ansi.enabled=false
SELECT elt(3, 'a', 'b'), substring(12345, '2', 2.9), repeat('a', 'x');
