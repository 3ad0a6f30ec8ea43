CREATE TEMP VIEW n AS SELECT * FROM VALUES
  (7Y, 300S, 7, 9007199254740993L, 1.5F, 2.5D, 12.34, '3'),
  (-7Y, -2S, -2, -9007199254740991L, -0.1F, -0.0D, -0.05, '-4'),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS n(y, s, i, l, f, d, m, t);

-- mode: both
-- from: n
-- Result types
? y + y ; y + s ; s * i ; i - l ; i + f ; l * f ; f + f ; f * d ; m + i ; m * l ; m - d ; m + f ; m * 100 ; m + y
? i / y ; l / i ; f / f ; l / f ; m / i ; i / m ; m / 3 ; i % y ; l % i ; f % 1 ; d % 2 ; m % 5 ; m % 0.03
? i div y ; l div i ; m div 0.02 ; pmod(i, 5) ; pmod(i, -5) ; pmod(l, 10) ; pmod(d, 2) ; pmod(m, 3) ; mod(i, 4)
? -y ; -l ; -f ; -d ; -m ; +i ; negative(i) ; positive(m) ; abs(y) ; abs(l) ; abs(d) ; abs(m) ; abs(t) ; -t
? l + 1 ; l - 2 ; l + l ; l * 2 ; l - l ; i * 0 ; l * 0 ; l % 1 ; double(i * 0) ; double(i % 2) ; double(l * 0)
? t + i ; t * d ; t - m ; t / 2 ; t % 2 ; i + NULL ; m / NULL ; NULL + NULL ; NULL % NULL ; NULL div i
? t + t ; t div 2 ; d div 2 ; i + true ; true + true ; array(i) + 1 ; t + NULL
-- Division by zero, which a null on the left comes before
? i / 0 ; i % 0 ; i div 0 ; pmod(i, 0) ; m / 0 ; 1 / d ; m % 0
? try_divide(i, 0) ; try_divide(m, 4) ; try_mod(i, 0) ; try_mod(l, 7) ; try_add(y, 127Y) ; try_subtract(i, 2147483647)
? try_multiply(l, l) ; try_multiply(m, m) ; try_add(t, 1) ; try_add(d, f)

-- from:
-- Overflow
? 2147483647 + 1 ; -2147483648 - 1 ; 65536 * 32768 ; 2147483647 * 2147483647 ; 127Y + 1Y ; 200S * 200S
? 9223372036854775807 + 1 ; -9223372036854775808 - 1 ; 4294967296 * 4294967297 ; -9223372036854775808 div -1
? -(-2147483648) ; abs(-2147483648) ; abs(-128Y) ; -(-9223372036854775808) ; '1.5' + 1 ; 'x' * 2.0
? pmod(-3, -2147483648) ; pmod(-3L, -9223372036854775808) ; pmod(-3Y, -128Y) ; -2147483648 % -1 ; -2147483648 div -1 ; 3037000499 * 3037000499 ; 9007199254740991 + 2 - 3 ; 3e38F * 10F ; 1e308 * 10
-- Decimals at the edge of 38 digits
? 99999999999999999999999999999999999999 + 1 ; 99999999999999999999 * 99999999999999999999 ; 1e37BD / 0.001
? try_add(99999999999999999999999999999999999999, 1)  ; 9999999999999999999.9 div 3
? 12345678901234567890.123456789012345678 + 0.5 ; 12345678901234567890.123456789012345678 * 1.000000001 ; 1 / 3.0
? 2.0 / 3.000000000000000000000000000000 ; cast(1 AS decimal(38, 18)) / cast(7 AS decimal(38, 18)) ; -2.5 / 1000000
? 0.00000000000000000000000000000000000005 * 0.1 ; 900719925474099.1 + 0.01 ; 94906267.1 * 94906267.1 ; -7.5 % 2
? 1.10 - 1.1 ; cast(-0.0000005 AS decimal(38, 7)) + cast(0 AS decimal(38, 0)) ; 1e3BD ; 1e-3BD ; 0.0000001 ; 00.50

-- mode: ansi
-- Literals
? 1Y ; 1S ; 1L ; 2147483648 ; -2147483648 ; 9223372036854775808 ; 1.0 ; .5 ; 1e2 ; 1.5F ; 1D ; x'0aF' ; -0.0D
? 128Y ; 1e999 ; 1e39F ; 999999999999999999999999999999999999999 ; x'zz'
-- Bits
-- from: n
? y & 12Y ; i | s ; l ^ 255 ; l & -4294967296 ; l | 1 ; i ^ l ; ~i ; ~l ; ~y ; bit_count(i) ; bit_count(l) ; bit_count(y)
? i << 30 ; i >> 1 ; i >>> 1 ; l << 11 ; l >> 3 ; l >>> 3 ; i << 33 ; l << -1 ; shiftleft(y, 8) ; shiftright(l, 64)
? shiftrightunsigned(s, 0) ; bit_get(i, 31) ; getbit(l, 53) ; bit_count(i > 0) ; NULL & NULL ; t & 1
? bit_get(y, 8) ; d & 1 ; ~d ; ~t
