CREATE TEMP VIEW t1 AS SELECT * FROM VALUES ('M8x40 bolt'), (''), ('a_b%c\n'), ('é😀 É'), (NULL) t(s);
SELECT s LIKE 'M%', s LIKE '%bolt', s LIKE '%x%', s LIKE '', s LIKE '%', s LIKE 'M%x%t', s LIKE '__ _',
  s LIKE '%_b%_', s NOT LIKE '_%', s LIKE s FROM t1;
SELECT s LIKE 'a\\_b\\%%', s LIKE 'a/_%' ESCAPE '/', like(s, '%4_ %'), s ILIKE 'm8%BOLT', ilike(s, 'É_ é') FROM t1;
SELECT s RLIKE '\\d{2}', rlike(s, 'c$'), regexp(s, '^.. .$'), regexp_like(s, '(?i)BOLT|É😀'), s RLIKE '(?iu)É😀',
  s RLIKE '' FROM t1;
SELECT regexp_extract(s, '(\\d+)x(\\d+)', 2), regexp_extract(s, '(z)?b'), regexp_extract(s, '\\S+', 0),
  regexp_extract_all(s, '([a-z])(\\d)?'), regexp_extract_all(replace(s, '😀'), '\\d*', 0) FROM t1;
SELECT regexp_count(s, '\\w+'), regexp_substr(s, '[0-9]+'), regexp_substr(s, 'z*'), regexp_instr(s, ' '),
  regexp_instr(s, 'z') FROM t1;
SELECT regexp_replace(s, '(?<n>\\d+)', '<$' || '{n}$1$0>'), regexp_replace(s, '(b)', '$12\\$'),
  regexp_replace(s, '^.', '-', 2), regexp_replace(s, '\\s', '') FROM t1;
SELECT split(s, ' '), split(s, ''), split(s, '', 2), split(s, '[0-9]', 3), split(s, '(?=b)'), split(s, '\\b'),
  split(s, '\\.') FROM t1;
SELECT split('a,b,,', ','), split(',a', ',', 0), split('a,b,c', ',', 2), split('a|b', '|'), split('a|b', '\\|'),
  split('a', NULL), 'aa' LIKE 'aa%a', 'ab' LIKE 'a%b%';
SELECT 'a' LIKE '\\a';
SELECT 'a' LIKE concat('a', chr(92));
SELECT like('a', 'a', 'xy');
SELECT regexp_extract('a', '(a)', 2);
SELECT regexp_replace('a', 'a', '$2');
SELECT regexp_replace('b', 'a', '$2');
SELECT regexp_replace('a', 'a', 'b', 0);
SELECT p, regexp_replace(r'aB1_ é-]^&	z', p, '<$0>') FROM VALUES (r'[a-z&&[^b-y]]'), (r'[^a[0-9]]'), (r'[]^]'),
  (r'[\w-]'), (r'[\W\d]'), (r'[^\S]'), (r'\p{Alpha}'), (r'\p{L}'), (r'\P{Lower}'), (r'\p{IsLatin}'), (r'\p{Punct}'),
  (r'\pN'), (r'\h'), (r'(?U)\w+'), (r'\b\w'), (r'\B.'), (r'[a&]'), (r'[+-\-]') t(p);
SELECT p, regexp_replace(r'aAb ÉéK', p, '<$0>') FROM VALUES (r'(?i)a'), (r'(?i:A)b'), (r'a(?i)a'), (r'(?i)[a-b]'),
  (r'(?i)[^a]'), (r'(?i)é'), (r'(?iu)é'), (r'(?i)(a)\1'), (r'(?i)a(?-i)A'), (r'(?x) a A # note'),
  (r'(?i)\p{Lower}') t(p);
SELECT p, regexp_replace(r'aaab.*ab', p, '<$0>') FROM VALUES (r'a++b'), (r'a*+a'), (r'(?>a|aa)ab'), (r'(a)++(b)\2?'),
  (r'a{2}'), (r'a{1,2}?'), (r'\Q.*\E'), (r'\Qb.'), (r'\x61\u0061\0141'), (r'\x{62}'), (r'(?<x>a)\k<x>'),
  (r'(?<=a)b'), (r'(?<!a)a'), (r'a(?!a)'), (r'\Aa|b\z'), (r'\.'), (r'b]?}?'), (r'a{1}{2}') t(p);
SELECT p, regexp_replace('a\r\nb\n', p, '<$0>') FROM VALUES ('$'), ('^'), ('(?m)$'), ('(?m)^'), ('.'), ('(?s).'),
  ('(?d).'), (r'\Z'), (r'\R'), (r'\v'), (r'\cJ'), ('(?dm)$') t(p);
SELECT 'a' RLIKE r'(';
SELECT 'a' RLIKE r'a)';
SELECT 'a' RLIKE r'[a';
SELECT 'a' RLIKE r'*a';
SELECT 'a' RLIKE r'a{';
SELECT 'a' RLIKE r'[z-a]';
SELECT 'a' RLIKE r'\y';
SELECT 'a' RLIKE r'\p{Nope}';
SELECT 'a' RLIKE r'\k<x>';
SELECT 'a' RLIKE r'(?P<x>a)';
