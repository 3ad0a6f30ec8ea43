CREATE TEMP VIEW t1 AS SELECT * FROM VALUES (array(3, 1, NULL, 3)), (array(2)), (array()), (NULL) t(a);
SELECT size(a), cardinality(a), array_size(a), try_element_at(a, 2), try_element_at(a, -1), get(a, 0), get(a, -1),
  array_min(a), array_max(a) FROM t1;
SELECT array_contains(a, 3), array_contains(a, 2.0), array_position(a, 1), array_position(a, 7L), array_remove(a, 3),
  array_compact(a), array_distinct(a), reverse(a) FROM t1;
SELECT array_append(a, 9), array_prepend(a, NULL), array_insert(a, 2, 9), array_insert(a, -1, 9),
  array_insert(a, -4, 9), array_insert(a, 4, 9L), slice(a, 2, 2), slice(a, -2, 5), slice(a, 1, 0) FROM t1;
SELECT array_union(a, array(2, NULL)), array_intersect(a, array(NULL, 3)), array_except(a, array(1L)),
  arrays_overlap(a, array(2)), concat(a, array(0.5)), flatten(array(a, array(0))) FROM t1;
SELECT sort_array(a), sort_array(a, false), array_sort(a), arrays_zip(a, array('x', 'y')), array_repeat(a, 2),
  array_sort(shuffle(a)) FROM t1;
SELECT size(m), map_keys(m), map_values(m), map_entries(m), element_at(m, 'a'), try_element_at(m, 'z'),
  map_contains_key(m, 'b'), map_concat(m, map('c', 2.5)), map_from_entries(map_entries(m)),
  map_from_arrays(map_keys(m), map_values(m)) FROM VALUES (map('a', 1, 'b', NULL)), (map()), (NULL) t(m);
SELECT array(), array(NULL), array(1, 2.5, NULL), array(array(1), array()), map(), map(1, 'a', 2L, NULL),
  map_concat(), arrays_zip(), array_repeat('x', -1), array_repeat(1, NULL), element_at(array(4, 9), -2);
SELECT array_distinct(array(double('NaN'), double('NaN'), 1D)), array_max(array(1D, double('NaN'))),
  array_contains(array(double('NaN')), double('NaN')), array_distinct(array(X'01', X'01')),
  array_position(array(array(1), array(2)), array(2)), sort_array(array(struct(2, 'a'), struct(1, 'b'))),
  sort_array(array('😀', '\uFFFD', 'a'));
SELECT struct(n, n + 1, s.x), named_struct('a', n, 'b', NULL), struct(),
  arrays_zip(s.r) FROM VALUES (1, named_struct('x', 'y', 'r', array(1))) t(n, s);
SELECT str_to_map('a:1,b,c:2:3'), str_to_map('a=1; b=2', '; *', '='), str_to_map(''), str_to_map(NULL),
  map_from_entries(array(struct(1, 2), NULL)), element_at(map(array(1), 'x'), array(1));
SELECT sequence(1, 4), sequence(3, 1), sequence(1, 9, 4), sequence(1, 1, 0), sequence(1Y, 2L),
  sequence(9223372036854775806, 9223372036854775807), sequence(1, NULL);
SELECT sequence(DATE '2024-01-31', DATE '2024-04-01', INTERVAL 1 MONTH),
  sequence(DATE '2024-03-01', DATE '2024-02-28'), sequence(DATE '2024-01-01', DATE '2024-01-09', INTERVAL 4 DAYS),
  sequence(TIMESTAMP '2024-01-01', TIMESTAMP '2024-01-02', INTERVAL 12 HOURS);
SELECT sequence(1.5, 2.5);
SELECT sequence(1, 3000000000);
SELECT element_at(array(1), 0);
SELECT element_at(array(1), 2);
SELECT element_at(map(1, 2), 'a');
SELECT array_insert(array(1), 0, 1);
SELECT slice(array(1), 0, 1);
SELECT slice(array(1), 1, -1);
SELECT array_contains(array(1), NULL);
SELECT array_contains(array(1), '1');
SELECT array_union(array(1), array('a'));
SELECT flatten(array(1));
SELECT sort_array(array(map(1, 1)));
SELECT map(1);
SELECT map(NULL, 1);
SELECT map(1, 1, 1, 2);
SELECT map(map(1, 1), 1);
SELECT map_concat(map(1, 1), map(1, 2));
SELECT named_struct(1, 1);

-- config: spark.sql.mapKeyDedupPolicy=LAST_WIN
SELECT map(1, 'a', 2, 'b', 1, 'c'), str_to_map('a:1,a:2');

-- config: spark.sql.ansi.enabled=false
SELECT size(a), element_at(a, 3) FROM VALUES (array(1)), (NULL) t(a);

-- config: spark.sql.session.timeZone=Europe/Berlin
SELECT sequence(TIMESTAMP '2024-03-30 12:00:00', TIMESTAMP '2024-04-01 12:00:00', INTERVAL 1 DAY);
