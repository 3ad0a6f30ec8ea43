CREATE TEMP VIEW x AS SELECT * FROM VALUES (0.5D), (-1D), (0D), (-0.0D), (27D), (1e300), (double('NaN')), (double('-inf')), (NULL) AS x(x);
CREATE TEMP VIEW r AS SELECT * FROM VALUES (2.5D, 2.5F, 2.500, 25, 9007199254740995L), (-1.005D, -1.005F, -1.005, -15, -25L), (0.49999999999999994D, 0.15F, 999.995, 149, 0L),
  (-0.4D, 1e20F, -0.001, 0, 35L), (1e300, float('NaN'), 0.000, 1, 1L), (NULL, NULL, NULL, NULL, NULL) AS r(d, f, m, i, l);

-- from: x
? sqrt(x) ; cbrt(x) ; exp(x) ; expm1(x) ; ln(x) ; log(x) ; log10(x) ; log2(x) ; log1p(x) ; log(3, x) ; log(x, 8) ; signum(x) ; sign(x) ; rint(x)
? sin(x) ; cos(x) ; tan(x) ; cot(x) ; sec(x) ; csc(x) ; asin(x) ; acos(x) ; atan(x) ; sinh(x) ; cosh(x) ; tanh(x) ; asinh(x) ; acosh(x) ; atanh(x)
? degrees(x) ; radians(x) ; power(x, 2) ; pow(x, -0.5) ; pow(-1, x) ; atan2(x, -1) ; atan2(0, x) ; hypot(x, 3) ; e() ; pi()
? width_bucket(x, 0, 30, 3) ; width_bucket(x, 1, -1, 4) ; width_bucket(x, 1, 1, 4) ; width_bucket(1, 0, x, 4) ; width_bucket(x, 0, 1, 0)
-- from: r
? round(d) ; round(d, 2) ; round(d, -1) ; round(d, 20) ; round(f) ; round(f, 1) ; round(f, 2) ; round(m) ; round(m, 2) ; round(m, 5) ; round(m, -1) ; round(m, -6)
? round(i, -1) ; round(i, 1) ; round(l, -1) ; round(l, -30) ; bround(d) ; bround(d, 2) ; bround(m) ; bround(m, 2) ; bround(i, -1) ; bround(l, -1) ; round(m, NULL) ; round('2.5') ; rint(d)
? ceil(d % 7) ; ceiling(f % 7) ; ceil(m) ; ceil(i) ; ceil(l) ; floor(d % 7) ; floor(f % 7) ; floor(m) ; floor(l) ; ceil(m, 1) ; floor(m, -1) ; ceiling(i, -1) ; floor(l, 2) ; ceil('1.5') ; floor(NULL)
? factorial(i) ; factorial(i - 5) ; bin(i) ; bin(l) ; hex(i) ; hex(l) ; hex(m) ; hex(string(i)) ; conv(i, 10, 2) ; conv(l, 10, -16) ; conv(l, 10, 36) ; sqrt('4')
? round(d, i) ; ceil(d, i) ; sqrt(true) ; sqrt() ; sqroot(d) ; interval_field(1, 9) ; rand(i)
-- from:
? unhex('1f') ; unhex('F') ; unhex('xy') ; unhex('') ; hex(x'00ff') ; hex('é') ; conv('12z', 10, 10) ; conv('', 2, 10) ; conv('1', 1, 10) ; conv(' ff ', 16, 10) ; conv('z', 2, 10)
? signum(INTERVAL '-3' DAY) ; width_bucket(INTERVAL '5' DAY, INTERVAL '0' DAY, INTERVAL '10' DAY, 4) ; floor(2.55D, 1)
? rand(1) ; rand(-5L) ; random(0) ; rand(NULL) ; randn(42) ; uniform(0, 100, 3) ; uniform(0.5D, 2, 3) ; uniform(1.5, 10.55, 3)
SELECT id, rand(7), randn(7), rand(7) BETWEEN 0.3 AND 0.6 FROM range(0, 6, 1, 2) ORDER BY id;
-- mode: both
? round(2147483647, -1) ; round(127Y, -1) ; round(99999999999999999999999999999999999999, -1) ; conv('fffffffffffffffff', 16, 10) ; sqrt('x') ; ceil(1e30, 1) ; ceil(1e30) ; floor(double('NaN'))
