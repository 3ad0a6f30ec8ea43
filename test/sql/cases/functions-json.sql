CREATE TEMP VIEW t1 AS SELECT * FROM VALUES ('{"a": 1.50, "b": {"c": [1, "x\\n", null]}, "é": "😀"}'),
  ('{"a": null, "b": "s"} tail'), ("{'a': 9007199254740993}"), ('[{"a": [1, 2]}, {"a": [3]}]'), ('{"a": 1,'), (''),
  (NULL) t(j);
SELECT get_json_object(j, '$'), get_json_object(j, '$.a'), get_json_object(j, "$['b'].c[1]"),
  get_json_object(j, '$.b.c[2]'), get_json_object(j, '$.é'), get_json_object(j, 'a'),
  get_json_object(j, '$.*') FROM t1;
SELECT get_json_object(j, '$[*].a'), get_json_object(j, '$[*].a[*]'), get_json_object(j, '$[1].a[*]'),
  get_json_object(j, '$[*].a[1]'), json_array_length(j), json_object_keys(j) FROM t1;
SELECT json_tuple(j, 'a', 'b', 'z') FROM t1;
SELECT from_json(j, 'a DOUBLE, `é` STRING') AS s, from_json(j, 'ARRAY<STRUCT<a: ARRAY<INT>>>') AS l FROM t1;
SELECT get_json_object('[[1, 2], [3, [4]]]', '$[*][*]'), get_json_object('["x"]', '$[*]'),
  get_json_object('[]', '$[*]'), get_json_object('{"a": 1, "a": 2}', '$.a'),
  get_json_object('{"__proto__": 1}', '$.__proto__'), get_json_object('{}', NULL);
SELECT from_json('{"a": "x", "b": 1}', 'a INT, b INT'), from_json('x', 'a INT, _corrupt_record STRING'),
  from_json('{"k": 1}', 'MAP<STRING, INT>'), from_json('[1, "x"]', 'ARRAY<INT>'),
  from_json('{"d": "29/02/2024"}', 'd DATE', map('dateFormat', 'dd/MM/yyyy')),
  from_json('{"n": 1}', schema_of_json('{"n": 0}'));
SELECT from_json('{"a": [1, "x"], "b": 2}', 'a ARRAY<INT>, b INT');
SELECT from_json('{"a":{"b":1},"c":1.5}', 'a STRING, c STRING');
SELECT from_json('{"n": 1}', '{"type": "struct", "fields": [{"name": "n", "type": "long", "nullable": false, "metadata": {}}]}');
SELECT from_json('x', 'a INT', map('mode', 'FAILFAST'));
SELECT from_json('x', 'a INT', map('mode', 'DROPMALFORMED'));
SELECT from_json('x', 'a INT', 1);
SELECT from_json('1', 'INT');
SELECT from_json('1', 1);
SELECT to_json(named_struct('a', NULL, 'b', 1.50, 'c', 1e10, 'd', DATE '2024-02-29', 't', TIMESTAMP '2024-02-29 01:02:03', 'x', X'01', 's', 'q"\n')),
  to_json(array(1, NULL)), to_json(map(1, array())), to_json(CAST(NULL AS ARRAY<INT>)) AS nothing;
SELECT to_json(named_struct('a', NULL), map('ignoreNullFields', 'false')),
  to_json(named_struct('a', 'x,{', 'b', array(named_struct('c', 1), named_struct('c', 2)), 'e', array()), map('pretty', 'true'));
SELECT to_json(named_struct('b', array(map('z', 1, 'y', 2)), 'a', 1.50), map('sortKeys', 'true'));
SELECT to_json(1);
SELECT schema_of_json('{"b": 1, "a": [], "c": null, "d e": [1, 2.5]}'), schema_of_json('[]'), schema_of_json('{}'),
  schema_of_json('1');
SELECT schema_of_json(NULL);
SELECT from_csv(s, 'n INT, part STRING') FROM VALUES ('1,"a,b"'), ('x,y'), ('1'), ('1,a,b'), (''), (NULL) t(s);
SELECT from_csv('1;29/02/2024', 'n INT, d DATE', map('sep', ';', 'dateFormat', 'dd/MM/yyyy')),
  to_csv(struct(1, NULL, '', 'a,"b', DATE '2024-02-29')), to_csv(struct(1, 2), map('sep', '|')),
  schema_of_csv('1,a,2.5,true');
SELECT from_csv('1', 'a ARRAY<INT>');
