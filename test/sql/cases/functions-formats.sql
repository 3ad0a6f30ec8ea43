CREATE TEMP VIEW t1 AS SELECT * FROM VALUES (0D), (-0.004D), (0.125D), (1.005D), (-1234567.891D), (1e22D),
  (double('NaN')), (double('-Infinity')), (NULL) t(x);
SELECT format_string('%.2f|%10.1f|%-9.0f|%,.1f|%+e|%g|%(08.1f|%s', x, x, x, x, x, x, x, x) FROM t1;
SELECT format_number(x, 0), format_number(x, 2), format_number(x, -1), format_number(x, '#.##'),
  format_number(x, '$#,##0.00;(#)'), format_number(x, '0.0%'), format_number(x, '0.00E0'),
  format_number(x, '') FROM t1;
SELECT printf('%d|%6d|%-6d|%06d|%,d|% d|%x|%#X|%o|%b|%%', n, n, n, n, n, n, n, n, n, n), format_number(n, 1),
  format_number(n, '000'), format_number(n, '##0.#E0') FROM VALUES (0), (-42), (1234567), (NULL) t(n);
SELECT format_string('%2$s %1$S %<s %3$.2s %4$c%n', 'a', 'b', 'long', 233), format_string(NULL, 1),
  format_string('%x %x %d %s', -1Y, -1L, 9223372036854775807, 1.50);
SELECT format_string('%0$s', 'a');
SELECT format_number(2.5, 0), format_number(12345678901234567890.125, 2), format_number(0.1F, 10),
  format_number(0.5, '#.00'), format_number(5, "#' pcs'");
SELECT format_number('1', 1);
SELECT to_char(d, '999'), to_char(d, '99.99'), to_char(d, '0,000.00'), to_char(d, 'S9G999D9'),
  to_char(d, '$9999.99MI'), to_varchar(d, '9999.99PR'), to_char(d, 'MI0099.99'), to_char(d, '.9'),
  to_char(d, '99.') FROM VALUES (0), (0.5), (-5), (12.25), (-1234.5), (NULL) t(d);
SELECT s, try_to_number(s, '999'), try_to_number(s, '000'), try_to_number(s, '9,999'), try_to_number(s, 'S9.99'),
  try_to_number(s, 'MI9.0'), try_to_number(s, '99PR'), try_to_number(s, '$99MI') FROM VALUES ('12'), ('012'),
  (' 1 2 '), ('1,234'), (',123'), ('-1.5'), ('+.25'), ('1.'), ('<12>'), ('$12-'), (''), ('x'), (NULL) t(s);
SELECT to_number('$1,250.5', '$9,999.99'), to_char(DATE '2024-02-29', 'dd MMM'), to_char(X'41FF', 'hex'),
  to_char(X'41', 'base64'), to_varchar(X'41', 'utf-8');
SELECT to_number('x', '9');
SELECT to_char(X'41', 'octal');
SELECT to_char(1, '');
SELECT to_char(1, 'S');
SELECT to_char(1, '9.9.9');
SELECT to_char(1, '9,');
SELECT to_char(1, '9$');
SELECT to_char(1, '9.9,9');
SELECT to_char(1, '9x');

CREATE TEMP VIEW t2 AS SELECT * FROM VALUES (''), ('a'), ('é😀'), (repeat('bolt', 20)), (NULL) t(s);
SELECT base64(s), unbase64(base64(s)), to_base32(s), from_base32(to_base32(s)), to_binary(s, 'utf-8'),
  try_to_binary(s), try_to_binary(s, 'base64') FROM t2;
SELECT hex(encode(s, 'UTF-16')), decode(encode(s, 'utf-16'), 'utf-16'), decode(encode(s, 'utf-16le'), 'utf-16le'),
  decode(encode(s, 'utf-32'), 'utf-32'), decode(encode(s, 'utf-8'), 'iso-8859-1') FROM t2;
SELECT hex(aes_encrypt(s, 'sixteen byte key', 'ECB')),
  string(aes_decrypt(aes_encrypt(s, 'sixteen byte key'), 'sixteen byte key')),
  hex(aes_encrypt(s, 'sixteen byte key', 'GCM', 'DEFAULT', 'twelve bytes', 'note')),
  hex(aes_encrypt(s, 'sixteen byte key', 'CBC', 'PKCS', 'sixteen byte key')),
  try_aes_decrypt(s, 'sixteen byte key') FROM t2;
SELECT is_valid_utf8(b), make_valid_utf8(b), try_validate_utf8(b) FROM VALUES (X'6EC3A9'), (X'6EE9'), (X''),
  (NULL) t(b);
SELECT unbase64('Y Q!'), to_binary('abc'), to_binary('YQ==', 'base64'), to_binary('a', NULL),
  try_to_binary('a', 'octal'), validate_utf8('é'), encode('é', 'ISO-8859-1'), decode(X'FFFE6100', 'UTF-16');
SELECT decode(n, 1, 'one', NULL, 'none', 'many'), decode(n, 1, 'one') FROM VALUES (1), (2), (NULL) t(n);
SELECT decode(1);
SELECT to_binary('zz');
SELECT to_binary('a', 'octal');
SELECT encode('é', 'US-ASCII');
SELECT encode('a', 'GBK');
SELECT decode(X'FF', 'UTF-8');
SELECT validate_utf8(X'FF');
SELECT aes_encrypt('a', 'short');
SELECT aes_encrypt('a', 'sixteen byte key', 'CTR');
SELECT aes_decrypt(X'00112233445566778899AABBCCDDEEFF', 'sixteen byte key', 'ECB');
