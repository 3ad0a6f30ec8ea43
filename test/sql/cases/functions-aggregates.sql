CREATE TEMP VIEW t1 AS SELECT * FROM VALUES ('a', 1, 2.50, 'x'), ('a', 4, 0.25, 'y'), ('a', 4, NULL, NULL),
  ('a', 7, -1.00, 'z'), ('b', 5, 3.00, 'w'), ('c', NULL, NULL, NULL) t(g, n, d, s);
SELECT g, count(*), count(n), count(n, d), count(DISTINCT n), count_if(n > 1), approx_count_distinct(n),
  regr_count(n, d) FROM t1 GROUP BY g;
SELECT g, sum(n), sum(d), sum(float(n)), sum(string(n)), try_sum(n), avg(n), mean(d), try_avg(d), sum(NULL),
  sum(n) FILTER (WHERE d > 0) FROM t1 GROUP BY g;
SELECT g, min(n), max(d), min(s), max(struct(n, s)), min_by(s, d), max_by(s, d), max_by(s, d, 2),
  min_by(n, d, 5) FROM t1 GROUP BY g;
SELECT g, first(s), first_value(d, true), last(n), last_value(s) IGNORE NULLS, any_value(g) FROM t1 GROUP BY g;
SELECT g, bool_and(n > 1), every(n > 0), bool_or(n > 5), some(n > 4), any(n < 0), bit_and(n), bit_or(tinyint(n)),
  bit_xor(n * -4000000000) FROM t1 GROUP BY g;
SELECT g, sort_array(collect_list(n)), sort_array(array_agg(s)), sort_array(collect_set(n)),
  size(collect_set(array(n))), sort_array(collect_union(array(n, 1))), mode(n) FROM t1 GROUP BY g;
SELECT g, listagg(s, '+') WITHIN GROUP (ORDER BY d DESC), listagg(n) WITHIN GROUP (ORDER BY d NULLS LAST, n),
  string_agg(g, ', '), listagg(binary(g)) FROM t1 GROUP BY g;
SELECT g, listagg(DISTINCT string(n), '/') WITHIN GROUP (ORDER BY string(n)), mode() WITHIN GROUP (ORDER BY d),
  mode() WITHIN GROUP (ORDER BY d DESC), mode(s, true) FROM t1 GROUP BY g;
SELECT g, median(n), median(d), percentile(n, 0.9), percentile(d, array(0, 0.25, 1)), percentile(d, 0.5, n),
  percentile_approx(n, 0.5), approx_percentile(double(d), array(0.1, 0.9), 100) FROM t1 GROUP BY g;
SELECT g, percentile_cont(0.25) WITHIN GROUP (ORDER BY n), percentile_cont(0.25) WITHIN GROUP (ORDER BY d DESC),
  percentile_disc(0.25) WITHIN GROUP (ORDER BY n),
  percentile_disc(0.25) WITHIN GROUP (ORDER BY n DESC) FROM t1 GROUP BY g;
SELECT g, bitmap_count(bitmap_construct_agg(n)), bitmap_count(bitmap_or_agg(binary(s))),
  bitmap_count(bitmap_and_agg(binary(s))) FROM t1 GROUP BY g;
SELECT g, round(var_samp(n), 9) AS var_samp, round(variance(n), 9) AS variance, round(var_pop(n), 9) AS var_pop,
  round(stddev(n), 9) AS stddev, round(std(n), 9) AS std, round(stddev_samp(n), 9) AS stddev_samp,
  round(stddev_pop(n), 9) AS stddev_pop, round(skewness(n), 9) AS skewness,
  round(kurtosis(n), 9) AS kurtosis FROM t1 GROUP BY g;
SELECT g, round(corr(n, d), 9) AS corr, round(covar_samp(n, d), 9) AS covar_samp,
  round(covar_pop(n, d), 9) AS covar_pop, round(regr_slope(n, d), 9) AS regr_slope,
  round(regr_intercept(n, d), 9) AS regr_intercept, round(regr_r2(n, d), 9) AS regr_r2,
  round(regr_sxx(n, d), 9) AS regr_sxx, round(regr_syy(n, d), 9) AS regr_syy, round(regr_sxy(n, d), 9) AS regr_sxy,
  round(regr_avgx(n, d), 9) AS regr_avgx, round(regr_avgy(n, d), 9) AS regr_avgy FROM t1 GROUP BY g;
SELECT count(id), sum(id), avg(id), max(id), first(id), collect_list(id), stddev(id), median(id),
  percentile_approx(id, 0.5), approx_count_distinct(id), mode(id), listagg(id), corr(id, id) FROM range(0);
SELECT round(stddev(id * id), 3) AS deviation, round(skewness(id * id), 9) AS skew,
  round(kurtosis(id * id), 9) AS tails, round(corr(id, id % 7), 9) AS correlation, median(id), max_by(id, -id, 3),
  first(id), last(id) FROM range(0, 1000, 1, 4);
SELECT approx_count_distinct(id % 300), approx_count_distinct(id), approx_count_distinct(string(id), 0.02),
  percentile_approx(id * 7919 % 10007, array(0.01, 0.5, 0.99), 50) FROM range(0, 60000, 1, 1);
SELECT min(x), max(x), sum(x), median(x), size(collect_set(x)) FROM VALUES (1D), (double('NaN')),
  (double('-Infinity')) t(x);
SELECT string(sum(i)), string(avg(i)), string(median(i)), string(sum(m)), string(avg(m)),
  percentile_approx(d, 0.5) FROM VALUES (INTERVAL 1 DAY, INTERVAL 1 MONTH, DATE '2024-01-01'),
  (INTERVAL 2 DAY, INTERVAL 2 MONTH, DATE '2024-03-01') t(i, m, d);
SELECT sum(n), avg(n) FROM VALUES (9007199254740993), (2) t(n);
SELECT try_sum(n), try_sum(d), try_avg(d) FROM VALUES (9223372036854775807, 99999999999999999999999999999999999999),
  (1, 1) t(n, d);
SELECT bitmap_bucket_number(n), bitmap_bit_position(n) FROM VALUES (0), (1), (32768), (32769), (-1), (-32768),
  (NULL) t(n);
SELECT sum(n) FROM VALUES (9223372036854775807), (1) t(n);
SELECT sum(d) FROM VALUES (99999999999999999999999999999999999999), (1) t(d);
SELECT sum(true);
SELECT max(map(1, 1));
SELECT collect_set(map(1, 1));
SELECT bit_and('1');
SELECT max_by(1, 1, 0);
SELECT percentile(1, 2);
SELECT percentile(n, n) FROM VALUES (1) t(n);
SELECT percentile(1, 0.5, -1);
SELECT percentile_cont(0.5);
SELECT sum(1) WITHIN GROUP (ORDER BY 1);

-- config: spark.sql.ansi.enabled=false
SELECT sum(n), sum(d), sum(s) FROM VALUES (9223372036854775807, 99999999999999999999999999999999999999, 'x'),
  (1, 1, '2') t(n, d, s);
